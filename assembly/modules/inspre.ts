// The solvers and sums of inspre.

export { axpy } from "../linalg/vector";
export * from "../memory/index";
export * from "../models/inspre/index";
export * from "../solve/index";
