// `sparsefit/plot`.
export {};
