// Which files were meant, and their groups.
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { concerning, readSource, STDIN } from "../../../cli/files.js";
import type { Request } from "../../../cli/request.js";
import { InputError } from "../../../core/errors.js";
import { listed } from "../../../core/listed.js";
import { requireCount } from "../../../core/shapes.js";
import { lineOf, readColumns } from "../../../io/table/columns.js";
import { openSource } from "../../../io/table/source.js";

export interface Samples {
  files: string[];
  groups: string[];
}

/** A path starts from the sheet's folder, or else from where the user stands. */
function locate(file: string, sheet: string): string {
  const beside = isAbsolute(file) ? file : join(dirname(sheet), file);
  return existsSync(beside) || !existsSync(file) ? beside : file;
}

async function readSheet(path: string, { settings }: Request): Promise<Samples> {
  const sheet = openSource(await readSource(path, settings), { ...settings, header: true });
  const texts = ["file", "group"].map((wanted) => {
    const column = sheet.columns.find(({ name }) => name.toLowerCase() === wanted);
    if (column) return column;
    throw new InputError(
      `It needs the columns file and group, but has ${listed(sheet.columns.map(({ name }) => name))}.`,
    );
  });
  const [files, groups] = readColumns(sheet, { matrices: [], texts, rowNames: undefined }).texts;
  const blank = files.findIndex((file, row) => file === "" || groups[row] === "");
  if (blank >= 0) throw new InputError(`Line ${lineOf(sheet, blank)} needs both a file and a group.`);
  return { files: files.map((file) => locate(file, path)), groups };
}

/** A file given twice would pass for two replicates that agree perfectly. */
async function requireDistinct(files: readonly string[]): Promise<void> {
  const seen = new Set<string>();
  for (const file of files) {
    await concerning(file, () => {
      if (file === STDIN) throw new InputError("Each sample needs a file of its own.");
      const target = statSync(file).isFile() ? realpathSync.native(file) : file;
      if (seen.has(target)) throw new InputError("It is given for two samples.");
      seen.add(target);
    });
  }
}

export async function findSamples(request: Request, sheet?: string, groups?: string[]): Promise<Samples> {
  const { file, moreFiles = [] } = request;
  const files = file === undefined ? [] : [file, ...moreFiles];
  if (sheet !== undefined && (groups || files.length > 0)) {
    throw new InputError("--samples names the files and their groups, so give neither beside it.");
  }
  const samples =
    sheet === undefined ? groups && { files, groups } : await concerning(sheet, () => readSheet(sheet, request));
  if (!samples) throw new InputError("Give --groups, with a group for each file, such as normal,normal,tumour,tumour.");
  if (samples.files.length < 2) throw new InputError("Give a coverage file for each sample, and at least two.");
  requireCount("--groups", samples.groups.length, samples.files.length, "files");
  const blank = samples.groups.indexOf("");
  if (blank >= 0) throw new InputError(`--groups has no group for ${samples.files[blank]}.`);
  await requireDistinct(samples.files);
  return samples;
}
