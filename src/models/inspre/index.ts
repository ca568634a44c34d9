// The `inspre` namespace.
export {};
