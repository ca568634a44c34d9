// From rows to the covariance matrix that precision and shrink fit.

export { crossMoments, scaleBothSides } from "../linalg/moments";
export * from "../memory/index";
export * from "../moments/index";
