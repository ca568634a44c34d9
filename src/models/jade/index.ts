// The `jade` namespace.
export {};
