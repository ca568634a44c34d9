// The kernels that the facade, the tests and the benchmark call directly.
export { cholesky, choleskyInvert, choleskyLogDet, choleskySolve, choleskySolveVector } from "./cholesky";
export { symmetricEigen } from "./eigen";
export { luInvert } from "./lu";
export { addRows, dotRows } from "./matvec";
export { centerColumns, columnMeans, columnScales, crossMoments, divideColumns, scaleBothSides } from "./moments";
export { multiply, multiplyAdd } from "./product";
export { traceOfSquare, transpose } from "./rearrange";
export { invertRoughly } from "./rough-inverse";
export { multiplyAddRoughly, multiplyCoarsely } from "./rough-product";
export { invertSparse } from "./sparse-inverse";
export {
  axpy,
  combine,
  dot,
  findApart,
  findNonzeros,
  hadamard,
  maxAbs,
  scale,
  squaredDistance,
  sum,
  sumAbs,
} from "./vector";
