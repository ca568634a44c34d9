// A model's three commands, and their help.
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import type { Rule } from "../core/schema.js";
import { chainOptions, solverOptions } from "../run/options.js";
import { addFlags, flagOf } from "./flags.js";
import { type CommandModel, VERBS, type Verb } from "./model.js";
import { outputOptions } from "./options.js";
import { addReadingFlags } from "./reading.js";
import { reporting, tell } from "./report.js";
import { run } from "./run.js";
import { readSettings } from "./values.js";

const PURPOSES: Record<Verb, string> = {
  fit: "Fit at one penalty.",
  path: "Fit along a grid of penalties.",
  tune: "Choose the penalty from the data, and fit at it.",
};

/** A command that runs as it is, from where the user stands. */
export function exampleOf({ name, example }: CommandModel, verb: Verb): string {
  const [file, ...flags] = example.data.split(" ");
  const absolute = fileURLToPath(new URL(`../examples/${file}`, import.meta.url));
  const near = relative(".", absolute);
  const path = near.startsWith(`..${sep}`) ? absolute : near;
  const words = [name, verb, /[^\w/\\:.@-]/.test(path) ? `"${path}"` : path, ...flags, example[verb]];
  return `  sparsefit ${words.filter(Boolean).join(" ")}`;
}

function groupOf(path: string, { forms }: Rule): string {
  if (["matrix", "vector", "labels"].includes(forms[0])) return "Data";
  if (path.startsWith("admm.")) return "ADMM (any of these selects it)";
  return path in solverOptions || path in chainOptions || path === "start" ? "Solver" : "Model";
}

function addVerb(parent: Command, model: CommandModel, verb: Verb): void {
  const { name, main } = model;
  const command = parent
    .command(verb)
    .summary(PURPOSES[verb])
    .description(`${model.about}\n${PURPOSES[verb]}`)
    .argument(
      "[file]",
      model.file ?? `A table, or "-" for standard input. The columns that no flag names are ${flagOf(main)}.`,
    )
    .addHelpText("after", () => `\nExample:\n${exampleOf(model, verb)}`);
  const schema = { ...model.schemas[`${verb}Options`], ...model.extras };
  const sources = [`${name}.extraOptions`, `${name}.${verb}Options`, `${name}.tuneOptions`];
  const words = addFlags(command, { schema, sources, supplied: [main], group: groupOf });
  const outputs = addFlags(command, { schema: outputOptions, sources: ["cli.outputOptions"], group: () => "Output" });
  const reading = addReadingFlags(command);
  command.action((file: string | undefined) =>
    reporting(command, () =>
      run({
        model,
        verb,
        request: { model: name, schema, words: words(), file, main, ...reading() },
        outputs: readSettings(outputOptions, outputs()),
      }),
    ),
  );
}

export function addModel(program: Command, model: CommandModel): void {
  const command = program.command(model.name).description(model.about).usage("fit|path|tune [file] [options]");
  const examples = (): string => VERBS.map((verb) => exampleOf(model, verb)).join("\n");
  command.addHelpText(
    "after",
    () => `\nExamples:\n${examples()}\n\nFor the options: sparsefit ${model.name} tune --help`,
  );
  for (const verb of VERBS) addVerb(command, model, verb);
  command.configureOutput({ outputError: () => tell(`After ${model.name} comes fit, path or tune.`) });
}
