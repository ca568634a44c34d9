// The `trend` namespace.
export {};
