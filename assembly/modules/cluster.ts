// The solvers and graphs of cluster.
export * from "../memory/index";
export * from "../models/cluster/index";
export * from "../moments/index";
export * from "../solve/index";
