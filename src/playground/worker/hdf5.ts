// The HDF5 library is larger than all the rest of the page, so it stays packed until an h5ad file is opened.
// The build resolves the import of h5wasm to the global that this script defines.

declare function importScripts(url: string): void;

export async function unpackHdf5(packed: string): Promise<void> {
  if ("h5wasm" in globalThis) return;
  const gzipped = new Blob([Uint8Array.from(atob(packed), (character) => character.charCodeAt(0))]);
  const script = await new Response(gzipped.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  importScripts(url);
  URL.revokeObjectURL(url);
}
