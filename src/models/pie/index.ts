// The `pie` namespace.
export {};
