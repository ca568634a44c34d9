// `sparsefit/plot`: functions from a result to a standalone SVG document.

export { plotClusterPath, plotClusters } from "./clusters.js";
export { plotCoefficients } from "./coefficient-map.js";
export { plotDendrogram } from "./dendrogram.js";
export type { PlotOptions } from "./draw/chart.js";
export { plotJade } from "./jade.js";
export { plotMatrix } from "./matrix.js";
export { plot } from "./natural.js";
export { type NetworkOptions, plotNetwork } from "./network.js";
export { plotPath } from "./path.js";
export { plotSeparation } from "./separation.js";
export { plotTrace } from "./trace.js";
export { plotTrend } from "./trend.js";
export { plotTuning } from "./tuning.js";
export { plotTuningMap } from "./tuning-map.js";
