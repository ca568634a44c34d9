// Compiles assembly/ and writes it into src/generated/ as TypeScript: the bytes, and the exports' signatures.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";

const SPANS = { "Span<f64>": "Vector", "Span<i32>": "Indices" };

function typeOf(type, isResult) {
  const kinds = [];
  for (let each = type.classReference; each; each = each.base) {
    if (each.name !== "Object") kinds.push(JSON.stringify(SPANS[each.name] ?? each.name));
  }
  // A parameter needs only its own class; a result is also each class that it extends.
  const pointer = `Pointer<${kinds.slice(0, isResult ? undefined : 1).join(" | ")}>`;
  if (kinds.length > 0) return type.isNullableReference ? `${pointer} | 0` : pointer;
  if (String(type) === "bool") return isResult ? "0 | 1" : "boolean";
  return String(type) === "void" ? "void" : "number";
}

/** The exports of the entry file, `export *` included, as members of an interface. */
function signatures(file) {
  const own = [...(file.exports ?? [])].map(([name, prototype]) => {
    const [{ signature }] = prototype.instances.values();
    const names = prototype.functionTypeNode.parameters.map((parameter) => parameter.name.text);
    const parameters = signature.parameterTypes.map((type, k) => `${names[k]}: ${typeOf(type, false)}`);
    return `  ${name}(${parameters.join(", ")}): ${typeOf(signature.returnType, true)};\n`;
  });
  return own.concat(...(file.exportsStar ?? []).map(signatures));
}

/**
 * The release build optimises for size, which spares the tables of `Math` and the copies of every small
 * loop. That would also leave calls to helpers inside hot loops, and Node 20 inlines no WASM call.
 * So small functions without loops are inlined first.
 */
function inlineLeaves(binaryen, module) {
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(12);
  binaryen.setFlexibleInlineMaxSize(70);
  binaryen.setOneCallerInlineMaxSize(80);
  binaryen.setAllowInliningFunctionsWithLoops(false);
  module.optimize();
}

export function sourceHash() {
  const hash = createHash("sha256");
  const sources = readdirSync("assembly", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const tools = ["asconfig.json", "scripts/wasm.js", "scripts/lzf.js", "node_modules/assemblyscript/package.json"];
  for (const path of [...tools, ...sources.sort().map((name) => `assembly/${name}`)])
    hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

/** Whether `output` begins with `stamp`, and so was made from the present sources. */
export const isCurrent = (output, stamp) => existsSync(output) && readFileSync(output, "utf8").startsWith(stamp);

/** Runs the compiler, which is slow to load, and returns the module's bytes. */
export async function compile(flags, transforms = []) {
  const { default: asc } = await import("assemblyscript/asc");
  let bytes;
  const writeFile = (_, contents) => {
    bytes = contents;
  };
  const { error } = await asc.main([...flags, "--outFile", "module.wasm"], {
    stderr: process.stderr,
    writeFile,
    transforms,
  });
  if (error) throw error;
  return bytes;
}

/** Builds a target of asconfig.json into `output`. */
export async function buildWasm(target, output, flags = []) {
  const stamp = `// ${sourceHash()}${flags.join("")}\n`;
  if (isCurrent(output, stamp)) return;

  let program;
  class Transform {
    afterCompile(module) {
      program = this.program;
      if (target === "release") inlineLeaves(this.binaryen, module);
    }
  }
  const bytes = await compile(["--target", target, ...flags], [Transform]);

  const members = signatures(program.filesByName.get("assembly/index")).join("");
  const exports = `import type { Pointer } from "../wasm/pointer.js";\n\nexport interface Exports {\n${members}}\n`;
  writeFileSync("src/generated/exports.ts", exports);
  const encoded = deflateRawSync(bytes, { level: 9, memLevel: 7 }).toString("base64");
  writeFileSync(output, `${stamp}export const binary: string = "${encoded}";\n`);
}
