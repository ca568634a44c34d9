// The module's exports. The build derives their TypeScript signatures (src/generated/exports.ts).
export * from "./linalg/index";
export * from "./memory/index";
export * from "./models/cluster/index";
export * from "./models/inspre/index";
export * from "./models/jade/index";
export * from "./models/pie/index";
export * from "./models/pliable/index";
export * from "./models/precision/index";
export * from "./models/shrink/index";
export * from "./models/trend/index";
export { softThreshold } from "./prox/soft-threshold";
export { totalVariationProx } from "./prox/total-variation";
export { admmConfigure, admmRho, admmScaledDual, admmSetRho, admmSplit } from "./solve/admm";
export { advance, beginRun, solverGap, solverObjective } from "./solve/solver";
