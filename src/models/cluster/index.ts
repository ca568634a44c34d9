// The `cluster` namespace.
export {};
