// The principal components, mixtures and tests behind cluster.discover.
export * from "../memory/index";
export * from "../models/cluster/discover/index";
export * from "../moments/index";
