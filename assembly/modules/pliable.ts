// The solvers of pliable.

export { crossMoments } from "../linalg/moments";
export { squaredDistance } from "../linalg/vector";
export * from "../memory/index";
export * from "../models/pliable/index";
export * from "../moments/index";
export * from "../solve/index";
