// Compiles each file of assembly/modules/, and writes what TypeScript needs of it into src/generated/.
import { readdirSync } from "node:fs";
import { constants, deflateRawSync } from "node:zlib";
import { generate, read } from "../files.js";
import { compile } from "./compile.js";

const NAMES = readdirSync("assembly/modules").map((file) => file.replace(".ts", ""));

/** "assembly/models/pie/index" has PieExports, and "assembly/modules/pie" has PieModuleExports. */
function interfaceName(path) {
  const stem = path.replace(/^assembly\/(models\/)?|\/index$/g, "").replace(/^modules\/(.*)/, "$1-module");
  return `${stem.replace(/(?:^|[-/])(\w)/g, (_, letter) => letter.toUpperCase())}Exports`;
}

const DEFLATE = { level: 9, memLevel: 7 };

/** Each module is deflated as the end of a stream that opens with the primer: a module that has little but what all have. */
function writeBinaries(kind, modules) {
  const binaries = modules.map(({ bytes }) => Buffer.from(bytes, "base64"));
  const dictionary = binaries[NAMES.indexOf("inference")];
  const primer = deflateRawSync(dictionary, { ...DEFLATE, finishFlush: constants.Z_SYNC_FLUSH }).toString("base64");
  generate(`${kind}/primer.ts`, `export const primer = { deflated: "${primer}", length: ${dictionary.length} };\n`);
  for (const [k, name] of NAMES.entries()) {
    const deflated = deflateRawSync(binaries[k], { ...DEFLATE, dictionary }).toString("base64");
    generate(`${kind}/${name}.ts`, `export const binary: string = "${deflated}";\n`);
  }
}

function writeModule(name, { exports }) {
  const parts = Object.keys(exports).map(interfaceName);
  const variable = name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  generate(
    `modules/${name}.ts`,
    `import type { Arena as ArenaOf } from "../../wasm/arena.js";
import { WasmModule } from "../../wasm/module.js";
import { binary } from "../release/${name}.js";
import { primer } from "../release/primer.js";
import type { ${parts.join(", ")} } from "../exports.js";

type Exports = ${parts.join(" & ")};
export type Arena = ArenaOf<Exports>;
export const ${variable}Wasm = /* @__PURE__ */ new WasmModule<Exports>("${name}", binary, primer);
`,
  );
}

function writeSignatures(modules) {
  const interfaces = Object.entries(Object.assign({}, ...modules.map(({ exports }) => exports))).map(
    ([path, members]) =>
      `export interface ${interfaceName(path)} {\n${members.map((each) => `  ${each};\n`).join("")}}\n`,
  );
  generate("exports.ts", ['import type { Pointer } from "../wasm/pointer.js";\n', ...interfaces].join("\n"));
}

/** An enum is written the same in both languages, so each exported one is copied. */
function writeEnums() {
  const sources = readdirSync("assembly", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const enums = sources.sort().flatMap((name) => read(`assembly/${name}`).match(/^export enum .*?^}$/gms) ?? []);
  generate("enums.ts", `${enums.join("\n\n")}\n`);
}

/** `names` keeps the functions' names, and `checked` adds the modules that check every index. */
export async function buildModules({ names, checked }) {
  const target = async (kind, flags = []) => {
    const modules = await Promise.all(
      NAMES.map((name) => compile(`assembly/modules/${name}.ts`, ["--target", kind, ...flags])),
    );
    writeBinaries(kind, modules);
    return modules;
  };
  const [modules] = await Promise.all([target("release", names ? ["--debug"] : []), checked && target("checked")]);
  for (const [k, name] of NAMES.entries()) writeModule(name, modules[k]);
  writeSignatures(modules);
  writeEnums();
}
