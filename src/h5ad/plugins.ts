// The compression filters that h5wasm lacks. Each is a small WASM library that HDF5 loads.
import { builtin } from "../core/builtin.js";
import { lzf } from "../generated/lzf.js";

/** HDF5's own filters: gzip, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
export const LAST_BUILT_IN = 6;
const LZF = 32000;

/** Those of h5wasm-plugins, by the number that the HDF Group registers. */
const PACKAGED: Readonly<Record<number, string>> = {
  307: "bz2",
  32001: "blosc",
  32004: "lz4",
  32008: "bshuf",
  32015: "zstd",
  32026: "blosc2",
};

/** A filter's library, if it can be had. LZF is embedded; the rest are files, which a browser does not fetch. */
export async function pluginFinder(): Promise<(filter: number) => Uint8Array | undefined> {
  const fs = builtin("node:fs");
  const folder = fs && (await import("h5wasm-plugins")).base_url;
  return (filter) => {
    if (filter === LZF) return Uint8Array.from(atob(lzf), (character) => character.charCodeAt(0));
    return PACKAGED[filter] ? fs?.readFileSync(new URL(`${folder}/plugins/libH5Z${PACKAGED[filter]}.so`)) : undefined;
  };
}
