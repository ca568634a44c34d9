// The solvers of pie.

export { addRows } from "../linalg/matvec";
export { transpose } from "../linalg/rearrange";
export { dot } from "../linalg/vector";
export * from "../memory/index";
export * from "../models/pie/index";
export * from "../moments/index";
export * from "../solve/index";
