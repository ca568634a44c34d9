// `sparsefit/h5ad`.
export {};
