// The public surface is frozen: a release may add names to surface.txt, but not change or remove one.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { manifest, root } from "../support/consumer.js";
import { smallProblems } from "../support/small-problems.js";

const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [] };
const program = ts.createProgram(
  entries.map(([, target]) => join(root, target.types)),
  options,
);
const checker = program.getTypeChecker();
const byName = (a, b) => (a.name < b.name ? -1 : 1);
const isOurs = (symbol) => symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules"));

/** The names of a type's fields and the words that it may be, to the depth that options and results nest. */
function outline(type, depth = 0) {
  if (type.isStringLiteral()) return JSON.stringify(type.value);
  if (type.isUnion())
    return [...new Set(type.types.map((each) => outline(each, depth)))].filter(Boolean).sort().join("|");
  if (checker.isArrayType(type)) return outline(checker.getTypeArguments(type)[0], depth);
  const fields = depth > 2 ? [] : checker.getPropertiesOfType(type).filter(isOurs).sort(byName);
  // Matrix is pinned once, under its own name, and the other forms of a matrix are other libraries' types.
  if (depth > 0 && fields.some(({ name }) => name === "rows" || name === "numRows")) return "";
  const written = fields.map((field) => fieldOf(field, depth + 1));
  return written.length > 0 ? `{${written.join(", ")}}` : "";
}

function fieldOf(field, depth) {
  const inner = field.name === "start" ? "" : outline(checker.getTypeOfSymbol(field), depth);
  return `${field.name}${field.flags & ts.SymbolFlags.Optional ? "?" : ""}${inner && `: ${inner}`}`;
}

/** A line for each export, and one for each field of an exported type. */
function* linesOf(module, prefix) {
  for (const exported of checker.getExportsOfModule(module).sort(byName)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const name = `${prefix}${exported.name}`;
    if (symbol.flags & ts.SymbolFlags.Module) yield* linesOf(symbol, `${name}.`);
    else if (symbol.flags & ts.SymbolFlags.Value) yield name;
    else {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const fields = checker.getPropertiesOfType(type).filter(isOurs).sort(byName);
      yield `${name} (type) ${fields.length > 0 ? "" : outline(type, 1)}`.trimEnd();
      for (const field of fields) yield `${name} ${fieldOf(field, 1)}`;
    }
  }
}

function flagsOf(...command) {
  const help = execFileSync(process.execPath, [join(root, manifest.bin.sparsefit), ...command, "--help"], {
    encoding: "utf8",
  });
  return [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => `$ ${command.join(" ")} ${flag}`).sort();
}

test("exports, options, result fields and flags are those that were released", async () => {
  const library = entries.flatMap(([path, { types }]) => [
    ...linesOf(
      checker.getSymbolAtLocation(program.getSourceFile(join(root, types))),
      `${path.replace(".", "sparsefit")}: `,
    ),
  ]);
  const commands = [
    ["predict"],
    ["merge"],
    ...smallProblems.flatMap(({ model }) =>
      ["fit", "path", "tune", ...(model === "shrink" ? [] : ["discover"])].map((verb) => [model, verb]),
    ),
  ];
  const lines = [...library, ...commands.flatMap((command) => flagsOf(...command))];
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("surface.txt");
});
