// A table, or a workbook of them. Its columns are told apart as the command tells them, and read as `readTable` does.
import { count } from "../../cli/format.js";
import { withMissing } from "../../cli/labels.js";
import { locator } from "../../cli/locate.js";
import { InputError } from "../../core/errors.js";
import { checkOptions } from "../../core/schema.js";
import { isZip, pieces } from "../../io/bytes.js";
import { CoverageParser } from "../../io/coverage/parser.js";
import { parseNumber } from "../../io/table/cells.js";
import { readColumns } from "../../io/table/columns.js";
import { holdsCategories, holdsDates, holdsWords } from "../../io/table/contents.js";
import { type ReadOptions, readOptions } from "../../io/table/options.js";
import { type Table, tableIn } from "../../io/table/read.js";
import { assignRoles } from "../../io/table/select.js";
import type { Sheet } from "../../io/table/sheet.js";
import { openSource, type Source } from "../../io/table/source.js";
import { readWorksheets, type Worksheet, worksheetSource } from "../../io/table/workbook.js";
import { openText } from "../../io/text.js";
import type { Column, Format, Input, Loaded, Outline, Parts, Problem } from "../protocol.js";
import { literal } from "./code.js";
import { type Data, type Datum, levelsOf, type Opened, sizeOf } from "./opened.js";

interface Layout {
  source: Source;
  sheet: Sheet;
  rows: number;
  columns: Column[];
}

function rises(cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? Number.NaN);
  return numbers.every((number, i) => number >= (numbers[i - 1] ?? number));
}

/** No number is read yet, so that a column with a bad cell can still be left out. */
function layOut(source: Source, sheet: Sheet): Layout {
  const worded = sheet.columns.filter((column) => holdsWords(column, sheet) || holdsDates(column, sheet));
  const { rows, texts } = readColumns(sheet, { matrices: [], texts: worded, rowNames: undefined });
  const words = new Map(worded.map((column, k) => [column, withMissing(texts[k], sheet)]));
  const free = new Set(assignRoles(sheet, { columns: undefined, exclude: undefined }, []).main);
  const variables = new Set(sheet.columns.filter((column) => !words.has(column)).map(({ name }) => name));
  const columns = sheet.columns.map((column): Column => {
    const own = words.get(column);
    return {
      name: column.name,
      holds: !own ? "numbers" : holdsCategories(column, sheet) ? "categories" : "words",
      dated: holdsDates(column, sheet, true),
      naming: !free.has(column),
      rising: !own && rises(column.sample),
      ...levelsOf(own ?? [], variables),
    };
  });
  // A name stands for every column that has it.
  return { source, sheet, rows, columns: [...new Map(columns.map((column) => [column.name, column])).values()] };
}

/** The options that read `names`: by listing them, or by listing the others if those are fewer. */
function selection(columns: readonly Column[], names: readonly string[]): ReadOptions {
  const wanted = new Set(names);
  const chosen = columns.filter(({ name }) => wanted.has(name));
  const exclude = columns.filter(({ name, naming }) => !wanted.has(name) && !naming).map(({ name }) => name);
  const coded = chosen.some(({ holds }) => holds === "categories") && { categories: true };
  if (exclude.length >= names.length || chosen.some(({ naming }) => naming)) return { columns: names, ...coded };
  return { ...(exclude.length > 0 && { exclude }), ...coded };
}

/** A parser knows the format from its first line of data, whatever it makes of the rest. */
function coverageFormat(bytes: Uint8Array): string | undefined {
  const parser = new CoverageParser();
  try {
    const [first = new Uint8Array()] = pieces(bytes);
    parser.push(first);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return parser.format?.name;
}

export class TableFile implements Opened {
  private latest: { key: string; layout: Layout } | undefined;

  private constructor(
    private readonly name: string,
    private readonly bytes: Uint8Array,
    private readonly sheets: Worksheet[] | undefined,
  ) {}

  static async open(file: Loaded): Promise<TableFile> {
    const bytes = new Uint8Array(file.bytes);
    return new TableFile(file.name, bytes, isZip(bytes) ? await readWorksheets(bytes) : undefined);
  }

  async parts(): Promise<Parts> {
    return this.sheets ? { sheet: this.sheets.map(({ sheet }) => sheet) } : {};
  }

  async outline(format: Format): Promise<Outline> {
    const { source, sheet, rows, columns } = this.layout(format);
    const account = [
      sizeOf({ row: rows, column: sheet.columns.length }),
      source.sheet !== undefined && `on the sheet “${source.sheet}”`,
      !sheet.hasHeader && "with no header",
      sheet.skipped.length > 0 && `after passing over ${count(sheet.skipped.length, "line")} under the header`,
    ];
    const coverage = this.sheets || format.header ? undefined : coverageFormat(this.bytes);
    return { account: `${account.filter(Boolean).join(", ")}.`, columns, coverage };
  }

  async read({ format, inputs }: Pick<Problem, "format" | "inputs">): Promise<Data> {
    const { sheet, rows } = this.layout(format);
    const [numeric] = Object.values(inputs).flatMap((input) => (input.kind === "numbers" ? input.columns : []));
    const data = Object.entries(inputs).map(([option, input]) => ({ option, ...this.datum(format, input, numeric) }));
    return {
      values: Object.fromEntries(data.map(({ option, value }) => [option, value])),
      warnings: sheet.warnings,
      script: {
        reader: [this.sheets ? "readWorkbook" : "readTable", "sparsefit/io"],
        opening: [`const file = readFileSync(${literal(this.name)});`],
        fields: data.map(({ option, code }) => `${option}: ${code}`),
      },
      locate: locator(sheet, rows, Object.keys(inputs)),
    };
  }

  private layout(format: Format): Layout {
    const key = JSON.stringify(format);
    if (this.latest?.key !== key) {
      const settings = checkOptions(readOptions, format, "readTable");
      const source = this.sheets
        ? worksheetSource(this.sheets, settings)
        : { text: openText(this.bytes, settings.encoding) };
      this.latest = { key, layout: layOut(source, openSource(source, settings)) };
    }
    return this.latest.layout;
  }

  /** What the public reader returns, and the call of it. */
  private table(format: Format, chosen: ReadOptions): { table: Table; call: string; operand: string } {
    const options = { ...format, ...chosen };
    const table = tableIn(this.layout(format).source, checkOptions(readOptions, options, "readTable"));
    const given = Object.keys(options).length > 0 ? `file, ${literal(options)}` : "file";
    const call = this.sheets ? `await readWorkbook(${given})` : `readTable(${given})`;
    return { table, call, operand: this.sheets ? `(${call})` : call };
  }

  /** A reader returns text only beside some numbers, for which the column `numeric` serves. */
  private datum(format: Format, input: Input, numeric: string): Datum {
    if (input.kind === "value") return { value: input.value, code: literal(input.value) };
    const { sheet, columns } = this.layout(format);
    if (input.kind === "numbers") {
      const { table, call, operand } = this.table(format, selection(columns, input.columns));
      if (sheet.hasHeader) return { value: table, code: call };
      const colNames = input.columns;
      return { value: { ...table, colNames }, code: `{ ...${operand}, colNames: ${literal(colNames)} }` };
    }
    const { kind, column } = input;
    if (kind === "dates") {
      const { table, operand } = this.table(format, { columns: [column], dates: [column] });
      return { value: table.dates?.[column], code: `${operand}.dates[${literal(column)}]` };
    }
    const { table, operand } = this.table(format, { columns: [numeric], text: [column] });
    const words = table.text?.[column] ?? [];
    const labels = withMissing(words, sheet);
    const blanks = [...new Set(words.filter((_, row) => labels[row] === null))];
    const blanking = blanks.length > 0 ? `.map((word) => (${literal(blanks)}.includes(word) ? null : word))` : "";
    return { value: labels, code: `${operand}.text[${literal(column)}]${blanking}` };
  }
}
