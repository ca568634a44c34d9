// A recipe as a script for Node, Deno or Bun. It makes the same calls as session.ts and report.ts.
import { sumsCells } from "../catalog.js";
import type { Recipe } from "../protocol.js";
import type { Data } from "./opened.js";

const LINE_WIDTH = 80;

export function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${fieldsOf(value).join(", ")} }`;
}

export function fieldsOf(options: object): string[] {
  return Object.entries(options).map(([name, value]) => `${name}: ${literal(value)}`);
}

/** `items` between `before` and `after`: on one line if that fits. */
function wrapped(before: string, items: readonly string[], after: string): string {
  const short = `${before}${items.join(", ")}${after}`;
  if (short.length <= LINE_WIDTH) return short;
  return [before.trimEnd(), ...items.map((item) => `  ${item},`), after.trimStart()].join("\n");
}

export function listLines(before: string, values: readonly unknown[], after: string): string {
  return wrapped(`${before}[`, values.map(literal), `]${after}`);
}

function objectLines(before: string, fields: readonly string[], after: string): string {
  return wrapped(`${before}{ `, fields, ` }${after}`);
}

/** What the plot is called with. */
function drawn({ model, verb, view }: Recipe): string {
  if (view.plot === "plotTrace") return "trace";
  if (view.plot === "plot") return `{ model: "${model}", verb: "${verb}", result }`;
  return view.verb === verb ? "result" : "result.fit";
}

/** The script that reads the files, computes `result` and draws it. */
export function codeOf(recipe: Recipe, { reader, opening, fields }: Data["script"]): string {
  const { model, verb, options, view } = recipe;
  const [summed, traced] = [sumsCells(model, verb), view.plot === "plotTrace"];
  const given = [summed ? "...effects" : "...data", ...fieldsOf(options), ...(traced ? ["onIteration"] : [])];
  const reads = opening.some((line) => line.includes("readFileSync("));
  const lines = [
    `import { ${reads ? "readFileSync, " : ""}writeFileSync } from "node:fs";`,
    `import { ${model} } from "sparsefit";`,
    `import { ${reader[0]} } from "${reader[1]}";`,
    `import { ${view.plot} } from "sparsefit/plot";`,
    "",
    ...opening,
    objectLines("const data = ", fields, ";"),
    summed && `const effects = await ${model}.effects(data);`,
    traced && "const trace = [];\nconst onIteration = (event) => trace.push(event);",
    objectLines(`const result = ${verb === "fit" ? "" : "await "}${model}.${verb}(`, given, ");"),
    `const svg = ${view.plot}(${drawn(recipe)}${view.overData ? ", data" : ""});`,
    `writeFileSync("${model}.svg", svg);`,
  ];
  return `${lines.filter((line) => typeof line === "string").join("\n")}\n`;
}
