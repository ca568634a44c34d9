// Which columns are combinations of earlier ones, which shrink asks of its folds.
export { dependentColumns } from "../linalg/span";
export * from "../memory/index";
