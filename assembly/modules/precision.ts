// The solvers of precision.

export { axpy, dot } from "../linalg/vector";
export * from "../memory/index";
export * from "../models/precision/index";
export * from "../solve/index";
