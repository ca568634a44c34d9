// From h5wasm's C library. A file's name is the module that its declarations are imported from.
export declare function malloc(bytes: usize): usize;
export declare function free(address: usize): void;
