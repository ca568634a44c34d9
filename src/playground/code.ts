// A recipe as a script for Node, Deno or Bun. It makes the same calls as worker/compute.ts.
import { MODELS } from "./catalog.js";
import type { Input, Recipe } from "./protocol.js";

const LINE_WIDTH = 80;

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${fieldsOf(value).join(", ")} }`;
}

function fieldsOf(options: object): string[] {
  return Object.entries(options).map(([name, value]) => `${name}: ${literal(value)}`);
}

/** `fields` as an object between `before` and `after`: on one line if that fits. */
function braced(before: string, fields: readonly string[], after: string): string {
  const short = `${before}{ ${fields.join(", ")} }${after}`;
  return short.length <= LINE_WIDTH
    ? short
    : [`${before}{`, ...fields.map((field) => `  ${field},`), `}${after}`].join("\n");
}

function expression(input: Input, file: string): string {
  if (input.kind === "value") return literal(input.value);
  const options = Object.keys(input.options).length > 0 ? `, ${literal(input.options)}` : "";
  if (input.kind === "h5ad") return `await openH5ad(${literal(file)}${options})`;
  const table = `readTable(file${options})`;
  return input.kind === "table" ? table : `${table}.text[${literal(input.column)}]`;
}

/** The script that reads `file`, computes `result` and draws it. */
export function codeOf({ model, inputs, options, view }: Recipe, file: string): string {
  const h5ad = Object.values(inputs).some(({ kind }) => kind === "h5ad");
  const effects = MODELS[model].cells && view.verb !== "tune";
  const traced = view.plot === "plotTrace";
  const data = Object.entries(inputs).map(([option, input]) => `${option}: ${expression(input, file)}`);
  const fields = [effects ? "...effects" : "...data", ...fieldsOf(options), ...(traced ? ["onIteration"] : [])];
  const lines = [
    `import { ${h5ad ? "" : "readFileSync, "}writeFileSync } from "node:fs";`,
    `import { ${model} } from "sparsefit";`,
    h5ad ? 'import { openH5ad } from "sparsefit/h5ad";' : 'import { readTable } from "sparsefit/io";',
    `import { ${view.plot} } from "sparsefit/plot";`,
    "",
    !h5ad && `const file = readFileSync(${literal(file)});`,
    braced("const data = ", data, ";"),
    effects && `const effects = await ${model}.effects(data);`,
    traced && "const trace = [];\nconst onIteration = (event) => trace.push(event);",
    braced(`const result = ${view.verb === "fit" ? "" : "await "}${model}.${view.verb}(`, fields, ");"),
    `writeFileSync("${model}.svg", ${view.plot}(${traced ? "trace" : "result"}${view.overData ? ", data" : ""}));`,
  ];
  return `${lines.filter((line) => typeof line === "string").join("\n")}\n`;
}
