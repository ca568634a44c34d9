// Compiles assembly/lzf into a shared library that HDF5 can load, and writes it as TypeScript.
import { generate } from "../files.js";
import { compile } from "./compile.js";

/** The section that marks a shared library, and must come first. This one has no static data and no table. */
const DYLINK = [0, 15, 8, ...Buffer.from("dylink.0"), 1, 4, 0, 0, 0, 0];
const HEADER_BYTES = 8;
const FLAGS = "-O3 --noAssert --runtime stub --importMemory --noExportMemory";

export async function buildLzf() {
  const bytes = Buffer.from((await compile("index.ts", FLAGS.split(" "), "assembly/lzf")).bytes, "base64");
  const library = Buffer.from([...bytes.subarray(0, HEADER_BYTES), ...DYLINK, ...bytes.subarray(HEADER_BYTES)]);
  generate("lzf.ts", `export const lzf: string = "${library.toString("base64")}";\n`);
}
