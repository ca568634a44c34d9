// From rows to the covariance matrix that precision and shrink fit.

export { crossMoments, scaleBothSides } from "../linalg/moments";
export { transpose } from "../linalg/rearrange";
export * from "../memory/index";
export {
  correlate,
  isIndefinite,
  largestKurtosis,
  rankRows,
  scoreRanks,
  standardizeRows,
} from "../models/precision/correlations";
export * from "../moments/index";
