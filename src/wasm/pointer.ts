/** The address of a WASM object. `Kind` lists its class and those that it extends. */
export type Pointer<Kind extends string> = number & { readonly [K in Kind]: true };
