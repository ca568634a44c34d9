// The compression filters that h5wasm lacks. Each is a small WASM library from h5wasm-plugins.
import { nodeFiles } from "./bytes.js";

/** HDF5's own filters: gzip, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
export const LAST_BUILT_IN = 6;

/** By the number that the HDF Group registers. */
const PLUGINS: Readonly<Record<number, string>> = {
  307: "bz2",
  32000: "lzf",
  32001: "blosc",
  32004: "lz4",
  32008: "bshuf",
  32015: "zstd",
  32026: "blosc2",
};

/** A filter's library, if it can be had. A browser has LZF alone, which is embedded so that nothing is fetched. */
export async function pluginFinder(): Promise<(filter: number) => Uint8Array | undefined> {
  const fs = nodeFiles();
  if (!fs) {
    const { lzf } = await import("./lzf.js");
    return (filter) => (PLUGINS[filter] === "lzf" ? lzf : undefined);
  }
  const { base_url: folder } = await import("h5wasm-plugins");
  return (filter) =>
    PLUGINS[filter] ? fs.readFileSync(new URL(`${folder}/plugins/libH5Z${PLUGINS[filter]}.so`)) : undefined;
}
