// Compiles assembly/lzf into src/h5ad/lzf.ts. Run it after a change there; a test checks that it was.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

/** The section that marks a shared library, and must come first. This one has no static data and no table. */
const DYLINK = [0, 15, 8, ...Buffer.from("dylink.0"), 1, 4, 0, 0, 0, 0];
const HEADER_BYTES = 8;

/** The library, in base 64. */
export async function compileLzf() {
  let bytes;
  const flags = [
    "-O3",
    "--noAssert",
    "--runtime",
    "stub",
    "--importMemory",
    "--noExportMemory",
    "--outFile",
    "lzf.wasm",
  ];
  const { error } = await asc.main(
    ["index.ts", "--baseDir", fileURLToPath(new URL("../assembly/lzf", import.meta.url)), ...flags],
    {
      stderr: process.stderr,
      writeFile(_, contents) {
        bytes = contents;
      },
    },
  );
  if (error) throw error;
  return Buffer.from([...bytes.subarray(0, HEADER_BYTES), ...DYLINK, ...bytes.subarray(HEADER_BYTES)]).toString(
    "base64",
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const text = `// Written by scripts/lzf.js from assembly/lzf.\nexport const lzf: string =\n  "${await compileLzf()}";\n`;
  writeFileSync(new URL("../src/h5ad/lzf.ts", import.meta.url), text);
}
