// The tests behind inspre.discover.
export * from "../memory/index";
export * from "../models/inspre/discover/index";
