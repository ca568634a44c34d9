// An Excel workbook's sheets as text, which is then read as any table is. The library for it is loaded on first use.
import Papa from "papaparse";
import { InputError } from "../../core/errors.js";
import { listed } from "../../core/listed.js";
import { requireSize } from "../bytes.js";
import type { SheetSettings } from "./options.js";
import type { Source } from "./source.js";

type Cell = string | number | boolean | Date | null;

export interface Worksheet {
  sheet: string;
  data: Cell[][];
}

export async function readWorksheets(bytes: Uint8Array): Promise<Worksheet[]> {
  requireSize(bytes.length);
  const { default: read } = await import("read-excel-file/universal");
  try {
    // The library's types have the constructor of dates in place of a date.
    return (await read(new Uint8Array(bytes).buffer)) as Worksheet[];
  } catch (cause) {
    throw new InputError("The file cannot be read as an Excel workbook (.xlsx). Save it as that, or as CSV.", {
      cause,
    });
  }
}

/** Excel counts in fractions of a day, so a whole second may arrive a millisecond short. */
function spellDate(date: Date): string {
  const time = date.getTime();
  const second = Math.round(time / 1000) * 1000;
  return new Date(Math.abs(second - time) <= 1 ? second : time).toISOString().replace("T00:00:00.000Z", "");
}

function spell(cell: Cell, decimal: string): string {
  if (cell === null) return "";
  if (typeof cell === "number") return String(cell).replace(".", decimal);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  // A line of the text is then a row of the sheet, as messages count them.
  return typeof cell === "string" ? cell.replace(/[\r\n\0]+/g, " ") : spellDate(cell);
}

/** By default, the first sheet with numbers: a sheet of notes often comes before it. */
function chooseSheet(sheets: readonly Worksheet[], wanted: string | number | undefined): Worksheet {
  const hasNumbers = ({ data }: Worksheet): boolean => data.some((row) => row.some((cell) => typeof cell === "number"));
  const found =
    wanted === undefined
      ? (sheets.find(hasNumbers) ?? sheets[0])
      : (sheets.find(({ sheet }) => sheet === String(wanted)) ?? sheets[Number(wanted) - 1]);
  if (found) return found;
  const names = listed(sheets.map(({ sheet }) => sheet));
  throw new InputError(`There is no sheet "${wanted}", which the option sheet names. The sheets are ${names}.`);
}

export function worksheetSource(sheets: readonly Worksheet[], settings: SheetSettings): Required<Source> {
  const { sheet, data } = chooseSheet(sheets, settings.sheet);
  const { decimal = "." } = settings;
  function* text(): Generator<string> {
    for (const row of data) yield `${Papa.unparse([row.map((cell) => spell(cell, decimal))])}\n`;
  }
  return { text, known: { delimiter: ",", decimal }, sheet };
}
