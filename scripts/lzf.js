// Compiles assembly/lzf into a shared library that HDF5 can load, and writes it as TypeScript.
import { writeFileSync } from "node:fs";
import { compile, isCurrent, sourceHash } from "./wasm.js";

/** The section that marks a shared library, and must come first. This one has no static data and no table. */
const DYLINK = [0, 15, 8, ...Buffer.from("dylink.0"), 1, 4, 0, 0, 0, 0];
const HEADER_BYTES = 8;
const FLAGS = "index.ts --baseDir assembly/lzf -O3 --noAssert --runtime stub --importMemory --noExportMemory";

export async function buildLzf(output) {
  const stamp = `// ${sourceHash()}\n`;
  if (isCurrent(output, stamp)) return;
  const bytes = await compile(FLAGS.split(" "));
  const library = Buffer.from([...bytes.subarray(0, HEADER_BYTES), ...DYLINK, ...bytes.subarray(HEADER_BYTES)]);
  writeFileSync(output, `${stamp}export const lzf: string = "${library.toString("base64")}";\n`);
}
