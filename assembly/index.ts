// The module's exports. The build derives their TypeScript signatures (src/generated/exports.ts).
export * from "./linalg/index";
export * from "./memory/index";
export * from "./models/precision/index";
export { softThreshold } from "./prox/soft-threshold";
export { admmConfigure, admmRho, admmScaledDual, admmSetRho, admmSplit } from "./solve/admm";
export { advance, beginRun, solverGap, solverObjective } from "./solve/solver";
