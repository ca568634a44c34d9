// The search and the tests behind pie.discover and pliable.discover.
export * from "../infer/products/index";
export { transpose } from "../linalg/rearrange";
export * from "../memory/index";
export * from "../moments/index";
