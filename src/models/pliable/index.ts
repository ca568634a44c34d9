// The `pliable` namespace.
export {};
