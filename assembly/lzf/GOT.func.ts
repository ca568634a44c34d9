/** The pointer to the export of this name, which Emscripten's loader fills in. */
export declare let lzfFilter: usize;
