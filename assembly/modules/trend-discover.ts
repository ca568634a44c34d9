// The search and the tests behind trend.discover.
export * from "../memory/index";
export * from "../models/trend/discover/index";
