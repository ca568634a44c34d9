// The `shrink` namespace.
export {};
