// Every command, and the program's own help.
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { command as catalog } from "../generated/catalog/command.js";
import { addModel, exampleOf } from "./commands.js";
import type { CommandModel } from "./model.js";
import { addPredict } from "./predict.js";
import { BAD_INPUT, tell } from "./report.js";
import { actionsOf } from "./verbs.js";

export async function runProgram(): Promise<void> {
  const models: readonly CommandModel[] = Object.values(catalog);
  const manifest: { version: string; description: string } = JSON.parse(
    readFileSync(new URL("../package.json", import.meta.url), "utf8"),
  );

  const program = new Command("sparsefit")
    .description(`${manifest.description}.`)
    .usage("MODEL discover|fit|path|tune [file] [options]")
    .version(manifest.version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: (message) => tell(message.replace(/^error: /, "")) })
    .exitOverride()
    .addHelpText(
      "after",
      () => `\nExample:\n${exampleOf(models[0], actionsOf(models[0])[0])}\n\nFor more: sparsefit MODEL --help`,
    );
  for (const model of models) addModel(program, model);
  addPredict(program, models);
  for (const model of models) model.addCommands?.(program);

  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  }
}
