export { type MatrixInput, toMatrix, type VectorInput } from "./core/convert.js";
export { InputError } from "./core/errors.js";
export { type Matrix, toRows } from "./core/matrix.js";
export * as precision from "./models/precision/index.js";
export type { AdmmState, GridRow, Iteration, PathResult, Progress, Status, TuneResult } from "./run/results.js";
