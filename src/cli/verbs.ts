// A model's verbs, each with all that the command needs to run it.
import type { Schema } from "../core/schema.js";
import type { CommandModel, Handling, Verb } from "./model.js";
import type { Run } from "./run.js";

export interface Action extends Handling {
  verb: Verb;
  schema: Schema;
  run(input: never): unknown;
  perform?(job: Run): Promise<void>;
  /** Files of examples/, and then flags. */
  example: string;
}

export function actionsOf(model: CommandModel): Action[] {
  const { main, file, extras, gather, writer, example, discovery } = model;
  const handling = { main, file, extras, gather, writer };
  const fitting = (["fit", "path", "tune"] as const).map((verb) => ({
    ...handling,
    verb,
    schema: model.schemas[`${verb}Options`],
    run: model.library[verb],
    example: `${example.data} ${example[verb] ?? ""}`.trim(),
  }));
  return discovery ? [{ ...handling, verb: "discover", ...discovery }, ...fitting] : fitting;
}
