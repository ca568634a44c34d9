// `sparsefit/io`.
export {};
