// The solvers of shrink, with those of precision for when the characteristic is Ω itself.

export { multiplyAdd } from "../linalg/product";
export { axpy, dot, squaredDistance } from "../linalg/vector";
export * from "../memory/index";
export * from "../models/precision/index";
export * from "../models/shrink/index";
export * from "../solve/index";
