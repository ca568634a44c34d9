// A schema's options as flags.
import { type Command, Option } from "commander";
import type { Form, Rule, Schema } from "../core/schema.js";
import { help } from "../generated/help.js";

/** What was typed for each option, by its path: "lambda" or "admm.rho". */
export type Words = Record<string, string | boolean>;

const PLACEHOLDERS: Record<Form, string> = {
  flag: "",
  number: "number",
  numbers: "a,b,…",
  text: "text",
  texts: "a,b,…",
  labels: "column|file",
  vector: "column|file",
  matrix: "columns|file",
  fit: "file",
  json: "json|file",
};
const NAMED_PLACEHOLDERS: Readonly<Record<string, string>> = {
  out: "file",
  table: "file",
  plot: "file",
  rowNames: "column",
  sheet: "name|number",
  targetColumn: "column",
  chromosome: "name|column",
};

export function flagOf(path: string): string {
  return `--${path.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`).replace(".", "-")}`;
}

/** The options that can be typed, with those of a group under "group.field". */
export function flatten(schema: Schema): Map<string, Rule> {
  const entries = Object.entries(schema).flatMap(([key, rule]): [string, Rule][] =>
    rule.fields ? Object.entries(rule.fields).map(([field, inner]) => [`${key}.${field}`, inner]) : [[key, rule]],
  );
  return new Map(entries.filter(([, { forms }]) => forms.length > 0));
}

function describeOption(text: string, rule: Rule, known: ReadonlyMap<string, Rule>): string {
  const { choices = [], fallback } = rule;
  const unlisted = choices.some((each) => !text.includes(`"${each}"`));
  return [
    text.replace(/`([\w.]+)`/g, (_, word: string) => (known.has(word) ? flagOf(word) : word)),
    unlisted && `Choices: ${choices.map((each) => `"${each}"`).join(", ")}.`,
    fallback !== undefined && fallback !== false && `Default: ${fallback}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A switch has an opposite, which help shows only where it changes something. */
function makeOptions(path: string, rule: Rule, description: string): Option[] {
  const flag = flagOf(path);
  const form = rule.forms.find((each) => each === "numbers") ?? rule.forms[0];
  const perRow = form === "number" && rule.forms.includes("vector") ? `|${PLACEHOLDERS.vector}` : "";
  const placeholder = NAMED_PLACEHOLDERS[path] ?? PLACEHOLDERS[form] + perRow;
  const option = new Option(placeholder ? `${flag} <${placeholder}>` : flag, description);
  if (form === "texts") option.argParser((word, earlier?: string) => (earlier ? `${earlier},${word}` : word));
  if (!rule.forms.includes("flag")) return [option];
  const opposite = new Option(`--no-${flag.slice(2)}`, `The opposite of ${flag}.`);
  return [option, opposite.hideHelp(rule.fallback === false)];
}

export interface FlagSet {
  schema: Schema;
  /** Where the schema is declared, such as "precision.fitOptions". The first to have an option gives its help. */
  sources: readonly string[];
  /** The options that FILE can supply, whose flags are therefore not required. */
  supplied?: readonly string[];
  /** The heading in the help under which an option goes. */
  group(path: string, rule: Rule): string;
}

/** Adds a flag for each option. The function returned gives what was typed, once the line is parsed. */
export function addFlags(command: Command, { schema, sources, supplied = [], group }: FlagSet): () => Words {
  const rules = flatten(schema);
  const attributes = [...rules].map(([path, rule]) => {
    const text = sources.map((source) => help[source]?.[path]).find(Boolean) ?? "";
    const note = rule.required && !supplied.includes(path) ? " Required." : "";
    const options = makeOptions(path, rule, describeOption(text, rule, rules) + note);
    // Models that predict may share a flag.
    const fresh = options.filter(({ long }) => !command.options.some((other) => other.long === long));
    for (const option of fresh) command.addOption(option.helpGroup(`${group(path, rule)}:`));
    return [path, options[0].attributeName()];
  });
  return () => {
    const typed = attributes.map(([path, attribute]) => [path, command.getOptionValue(attribute)]);
    return Object.fromEntries(typed.filter(([, word]) => word !== undefined));
  };
}

/** A message of the library's, with the flags of `command` in place of the options that it names. */
export function inFlags(message: string, command: Command): string {
  const flags = new Set(command.options.map(({ long }) => long));
  const swap = (whole: string, path: string): string => (flags.has(flagOf(path)) ? flagOf(path) : whole);
  const outsideQuotes = (part: string, k: number): string =>
    part
      .replace(/\b[Tt]he option (\w+)/g, swap)
      .replace(/^Give (\w+) or (\w+)/, (_, one, other) => `Give ${swap(one, one)} or ${swap(other, other)}`)
      .replace(/(?<![\w/\\.-])([a-z]\w*\.\w+|[a-z][a-z\d]*[A-Z]\w*)(?![\w/\\]|\.\w)/g, swap)
      .replace(/^(\w+)(?=[ [])/, (word) => (k === 0 ? swap(word, word) : word));
  return message
    .split(/("(?:[^"\\]|\\.)*")/)
    .map((part, k) => (k % 2 === 0 ? outsideQuotes(part, k) : part))
    .join("");
}
