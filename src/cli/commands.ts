// A model's commands, and their help.

import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { alternatives } from "../core/listed.js";
import type { Rule } from "../core/schema.js";
import { chainOptions, solverOptions } from "../run/options.js";
import { addFlags, flagOf } from "./flags.js";
import type { Action, CommandModel, Verb } from "./model.js";
import { outputOptions } from "./options.js";
import { addReadingFlags } from "./reading.js";
import { reporting, tell } from "./report.js";
import { run } from "./run.js";
import { readSettings } from "./values.js";
import { actionsOf } from "./verbs.js";

const PURPOSES: Record<Verb, string> = {
  discover: "Find what is really there, at a false discovery rate.",
  fit: "Fit at one penalty.",
  path: "Fit along a grid of penalties.",
  tune: "Choose the penalty from the data, and fit at it.",
};

function examplePath(file: string): string {
  const absolute = fileURLToPath(new URL(`../examples/${file}`, import.meta.url));
  const near = relative(".", absolute);
  const path = near.startsWith(`..${sep}`) ? absolute : near;
  return /[^\w/\\:.@-]/.test(path) ? `"${path}"` : path;
}

/** A command that runs as it is, from where the user stands. */
export function exampleOf({ name }: CommandModel, { verb, example }: Action): string {
  const [files, ...flags] = example.split(/ (?=--)/);
  return `  sparsefit ${[name, verb, ...files.split(" ").map(examplePath), ...flags].join(" ")}`;
}

function groupOf(path: string, { forms }: Rule): string {
  if (["matrix", "vector", "labels"].includes(forms[0])) return "Data";
  if (path.startsWith("admm.")) return "ADMM (any of these selects it)";
  return path in solverOptions || path in chainOptions || path === "start" ? "Solver" : "Model";
}

function addVerb(parent: Command, model: CommandModel, action: Action): void {
  const { name } = model;
  const { verb, main } = action;
  const command = parent
    .command(verb)
    .summary(PURPOSES[verb])
    .description(`${model.about}\n${PURPOSES[verb]}`)
    .argument(
      action.manyFiles ? "[files...]" : "[file]",
      action.file ?? `A table, or "-" for standard input. The columns that no flag names are ${flagOf(main)}.`,
    )
    .addHelpText("after", () => `\nExample:\n${exampleOf(model, action)}`);
  const schema = { ...action.schema, ...action.extras };
  const sources = [`${name}.extraOptions`, `${name}.${verb}Options`, `${name}.tuneOptions`];
  const words = addFlags(command, { schema, sources, supplied: [main], group: groupOf });
  const outputs = addFlags(command, { schema: outputOptions, sources: ["cli.outputOptions"], group: () => "Output" });
  const reading = addReadingFlags(command);
  command.action((files: string | string[] | undefined) => {
    const [file, ...moreFiles] = [files ?? []].flat();
    return reporting(command, () =>
      (action.perform ?? run)({
        model,
        action,
        request: { model: name, schema, words: words(), file, moreFiles, main, ...reading() },
        outputs: readSettings(outputOptions, outputs()),
      }),
    );
  });
}

export function addModel(program: Command, model: CommandModel): void {
  const actions = actionsOf(model);
  const verbs = actions.map(({ verb }) => verb);
  const command = program
    .command(model.name)
    .description(model.about)
    .usage(`${verbs.join("|")} [file] [options]`);
  const examples = (): string => actions.map((action) => exampleOf(model, action)).join("\n");
  command.addHelpText(
    "after",
    () => `\nExamples:\n${examples()}\n\nFor the options: sparsefit ${model.name} ${verbs[0]} --help`,
  );
  for (const action of actions) addVerb(command, model, action);
  command.configureOutput({ outputError: () => tell(`After ${model.name} comes ${alternatives(verbs)}.`) });
}
