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

/** A file of h5wasm-plugins. A bundler does not follow this, so from a bundle the package is sought beside the script. */
function readPackaged(name: string): Uint8Array | undefined {
  try {
    const resolver = builtin("node:module")?.createRequire(import.meta.url ?? process.argv[1]);
    return resolver && builtin("node:fs")?.readFileSync(resolver.resolve(`h5wasm-plugins/plugins/libH5Z${name}.so`));
  } catch {
    return undefined;
  }
}

/** A filter's library, if it can be had. LZF is embedded; the rest are files, which a browser does not fetch. */
export function findPlugin(filter: number): Uint8Array | undefined {
  if (filter === LZF) return Uint8Array.from(atob(lzf), (character) => character.charCodeAt(0));
  return PACKAGED[filter] ? readPackaged(PACKAGED[filter]) : undefined;
}

/** What to do about a filter that cannot be had. */
export function remedyFor(filter: number): string {
  const canRead = PACKAGED[filter] && builtin("node:fs");
  return `Save it with gzip or lzf${canRead ? ", or install h5wasm-plugins beside this program" : ""}.`;
}
