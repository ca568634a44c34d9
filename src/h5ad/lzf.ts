// The build leaves the package external when it is named, and embeds a file that is reached by its path.
import bytes from "../../node_modules/h5wasm-plugins/plugins/libH5Zlzf.so" with { type: "bytes" };

export const lzf: Uint8Array = bytes;
