// Writes src/generated/help.ts: the JSDoc of every option, which the command line shows as its help.
import { readdirSync } from "node:fs";
import { cached, generate, read } from "./files.js";

/** The files that declare options, which are those that import the rules. */
function sources() {
  return readdirSync("src", { recursive: true })
    .map((name) => `src/${name.replaceAll("\\", "/")}`)
    .filter((path) => /^src\/(models|run|prepare|discover|io|h5ad|cli|catalog)\/.*\.ts$/.test(path))
    .filter((path) => path.endsWith("options.ts") || read(path).includes("core/rules.js"))
    .sort();
}

/** A schema's type → { option: JSDoc }. The fields of a group are listed as "group.field". */
function describeSchema(ts, checker, type, prefix = "") {
  const entries = type.getProperties().flatMap((option) => {
    const text = ts.displayPartsToString(option.getDocumentationComment(checker)).replace(/\s+/g, " ");
    const fallback = checker.getTypeOfSymbol(option).getProperty("fallback");
    const checked = fallback && checker.getNonNullableType(checker.getTypeOfSymbol(fallback));
    const isGroup = checked?.aliasSymbol?.name === "Checked";
    const fields = isGroup ? describeSchema(ts, checker, checked.aliasTypeArguments[0], `${option.name}.`) : {};
    return [[prefix + option.name, text], ...Object.entries(fields)];
  });
  return Object.fromEntries(entries);
}

/** Each exported `…Options` is listed under its model or folder, and its name, such as "precision.fitOptions". */
async function describeAll(paths) {
  const { default: ts } = await import("typescript");
  const settings = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] };
  const program = ts.createProgram(paths, settings);
  const checker = program.getTypeChecker();
  const help = {};
  for (const path of paths) {
    for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))) {
      if (!/^[a-z]\w*Options$/.test(symbol.name)) continue;
      const key = `${/^src\/(?:models\/|catalog\/|io\/(?=\w+\/))?(\w+)/.exec(path)[1]}.${symbol.name}`;
      help[key] = { ...help[key], ...describeSchema(ts, checker, checker.getTypeOfSymbol(symbol)) };
    }
  }
  return help;
}

export async function buildHelp() {
  const paths = sources();
  const help = await cached([], ["scripts/help.js", ...paths], () => describeAll(paths));
  const type = "Readonly<Record<string, Readonly<Record<string, string>>>>";
  generate("help.ts", `export const help: ${type} = ${JSON.stringify(help, null, 2)};\n`);
}
