// A coverage file for each sample, and perhaps a sheet that gives their groups.
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { checkOptions } from "../../core/schema.js";
import { readCoverage } from "../../io/index.js";
import { readColumns } from "../../io/table/columns.js";
import { readOptions } from "../../io/table/options.js";
import { openSheet } from "../../io/table/sheet.js";
import { openText } from "../../io/text.js";
import type { Loaded } from "../protocol.js";
import { fieldsOf, listLines } from "./code.js";
import { givenValues, type Opened, sizeOf } from "./opened.js";

/** Each file's group, if this is a table with the columns file and group. A page knows no folders, so those go. */
function groupsIn({ name, bytes }: Loaded): Map<string, string> | undefined {
  if (!/\.(csv|tsv|txt)$/i.test(name)) return undefined;
  try {
    const sheet = openSheet(openText(bytes), checkOptions(readOptions, { header: true }, "readTable"));
    const texts = ["file", "group"].flatMap(
      (wanted) => sheet.columns.find((c) => c.name.toLowerCase() === wanted) ?? [],
    );
    if (texts.length < 2) return undefined;
    const [paths, groups] = readColumns(sheet, { matrices: [], texts, rowNames: undefined }).texts;
    return new Map(paths.map((path, row) => [path.replace(/^.*[/\\]/, ""), groups[row]]));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The samples: those of a sheet in its order, and then any others. */
function samplesAmong(files: readonly Loaded[]): (Loaded & { group: string | undefined })[] {
  const sheets = files.map(groupsIn);
  const groups = new Map(sheets.flatMap((sheet) => [...(sheet ?? [])]));
  const byName = new Map(files.filter((_, k) => !sheets[k]).map((file) => [file.name, file]));
  const absent = [...groups.keys()].filter((name) => !byName.has(name));
  if (absent.length > 0) throw new InputError(`The sample sheet also names ${listed(absent)}. Choose them with it.`);
  const names = new Set([...groups.keys(), ...byName.keys()]);
  return [...names]
    .flatMap((name) => byName.get(name) ?? [])
    .map((file) => ({ ...file, group: groups.get(file.name) }));
}

export function openCoverage(files: readonly Loaded[]): Opened {
  const found = samplesAmong(files);
  const samples = found.map(({ name, group }) => ({ name, group }));
  const names = samples.map(({ name }) => name);
  const { sites, formats, warnings } = readCoverage(
    found.map(({ bytes }) => bytes),
    names,
  );
  const size = sizeOf({ sample: names.length, site: sites.positions.length });
  return {
    parts: async () => ({}),
    outline: async () => ({
      account: `${size}, read as ${[...new Set(formats)].join(" and ")}.`,
      columns: [],
      samples,
    }),
    async read({ inputs }) {
      const given = givenValues(inputs);
      const opening = [
        listLines("const names = ", names, ";"),
        "const { sites } = readCoverage(names.map((name) => readFileSync(name)), names);",
      ];
      return {
        values: { ...sites, ...given },
        warnings,
        script: { reader: ["readCoverage", "sparsefit/io"], opening, fields: ["...sites", ...fieldsOf(given)] },
      };
    },
  };
}
