// The tests behind precision.discover.
export * from "../memory/index";
export * from "../models/precision/discover/index";
