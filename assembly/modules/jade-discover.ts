// The search behind jade.discover.
export * from "../memory/index";
export * from "../models/jade/discover/index";
