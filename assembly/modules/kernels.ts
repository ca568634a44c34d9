// The shared kernels, for the tests and the benchmark. No entry point imports it.

export * from "../linalg/index";
export * from "../memory/index";
export { softThreshold } from "../prox/soft-threshold";
export { totalVariationProx } from "../prox/total-variation";
