// The solvers of trend, which take any number of groups and so serve jade too.
export * from "../memory/index";
export * from "../models/jade/index";
export * from "../models/trend/index";
export * from "../solve/index";
