// A model's verbs, each with all that the command needs to run it.
import type { Action, CommandModel } from "./model.js";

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
