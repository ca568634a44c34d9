// `sparsefit/plot`: functions from a result to a standalone SVG document.
export { plotCoefficients } from "./coefficient-map.js";
export type { PlotOptions } from "./draw/figure.js";
export { plotMatrix } from "./matrix.js";
export { plot } from "./natural.js";
export { type NetworkOptions, plotNetwork } from "./network.js";
export { plotPath } from "./path.js";
export { plotTrace } from "./trace.js";
export { plotTuning } from "./tuning.js";
export { plotTuningMap } from "./tuning-map.js";
