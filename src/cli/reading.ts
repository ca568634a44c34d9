// The flags that say how to read FILE, which every command has.

import type { Command } from "commander";
import { layoutOptions, selectionOptions, spellingOptions } from "../io/table/options.js";
import { addFlags } from "./flags.js";
import type { Request } from "./request.js";
import { readSettings } from "./values.js";

export function addReadingFlags(command: Command): () => Pick<Request, "selection" | "settings"> {
  const group = (): string => "Reading files";
  const selection = addFlags(command, { schema: selectionOptions, sources: ["table.selectionOptions"], group });
  const layout = addFlags(command, { schema: layoutOptions, sources: ["table.layoutOptions"], group });
  const spelling = addFlags(command, { schema: spellingOptions, sources: ["table.spellingOptions"], group });
  return () => ({
    selection: readSettings(selectionOptions, selection()),
    settings: { ...readSettings(layoutOptions, layout()), ...readSettings(spellingOptions, spelling()) },
  });
}
