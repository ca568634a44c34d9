import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect } from "vitest";
import { toRows } from "../../src/index.ts";
import { loadResult, readTable, resultTable, saveResult, writeTable } from "../../src/io/index.ts";
import { fill, range } from "../support/plain.js";
import { property, randomSource } from "../support/properties.js";

function unlessRefused(call) {
  try {
    return call();
  } catch (error) {
    if (error.name !== "InputError") throw error;
  }
}

const SCRAPS = [...',;\t "\\\n\r#.-e01\0\ufeffé{}[]$:', "NA", '""', "null", "1,234", "1e999"];
const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(6), fc.constantFrom("", ...SCRAPS)), {
  minLength: 1,
  maxLength: 4,
});
const mangle = (text, changes) =>
  changes.reduce((now, [at, cut, scrap]) => {
    const place = at % (now.length + 1);
    return now.slice(0, place) + scrap + now.slice(place + cut);
  }, text);

const encodings = {
  text: (text) => text,
  utf8: (text) => Buffer.from(`\ufeff${text}`),
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  latin1: (text) => Buffer.from(text, "latin1"),
  gzip: (text) => gzipSync(text),
};
const encoding = fc.constantFrom(...Object.values(encodings));

/** A table, and one of the ways in which it might be saved. */
const savedTables = fc
  .record({
    random: randomSource,
    rows: fc.integer({ min: 3, max: 8 }),
    cols: fc.integer({ min: 2, max: 5 }),
    delimiter: fc.constantFrom(",", "\t", ";", " "),
    decimal: fc.constantFrom(".", ","),
    end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
    top: fc.constantFrom("", "Title\n\n", "# one\n# two, three\n"),
    corner: fc.constantFrom(undefined, [], ['""'], ["name"]),
    missing: fc.constantFrom("NA", "NaN"),
  })
  .map(({ random, rows, cols, delimiter, decimal, end, top, corner, missing }) => {
    const values = fill(rows, cols, () =>
      random.uniform() < 0.1 ? NaN : Number((50 * random.normal()).toFixed(2)) + 0,
    );
    values[0] = values[0].map((_, j) => 0.25 - j);
    const colNames = range(cols).map((j) => `é${j}`);
    const rowNames = corner && range(rows).map((i) => `row ${i}`);
    const spell = (value) => (Number.isNaN(value) ? missing : String(value).replace(".", decimal));
    const quoted = (cell) => (cell.includes(delimiter) ? `"${cell}"` : cell);
    const body = values.map((row, i) => [...(corner ? [rowNames[i]] : []), ...row.map(spell)].map(quoted));
    const text = top + [[...(corner ?? []), ...colNames], ...body].map((cells) => cells.join(delimiter) + end).join("");
    return { text, expected: { values, colNames, rowNames } };
  });

property(
  "a table reads the same however it was saved",
  [savedTables, encoding],
  ({ text, expected }, encode) => {
    const table = readTable(encode(text));
    expect({ values: toRows(table), colNames: table.colNames, rowNames: table.rowNames }, text).toEqual(expected);
  },
  300,
);

const readOptions = fc.record(
  { header: fc.boolean(), rowNames: fc.boolean(), skip: fc.nat(3), delimiter: fc.constantFrom(",", "space", "\\") },
  { requiredKeys: [] },
);
const texts = fc.oneof(
  fc.tuple(savedTables, edits).map(([{ text }, changes]) => mangle(text, changes)),
  fc.array(fc.constantFrom(...SCRAPS), { maxLength: 40 }).map((scraps) => scraps.join("")),
);
const contents = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(texts, encoding).map(([text, encode]) => encode(text)) },
  fc.uint8Array(),
  fc
    .tuple(texts, edits)
    .map(([text, changes]) => Buffer.from(mangle(gzipSync(text).toString("latin1"), changes), "latin1")),
);

property(
  "a mangled table is read whole or refused",
  [contents, fc.oneof(fc.constant({}), readOptions)],
  (content, options) => {
    const {
      rows = 0,
      cols = 0,
      data = [],
      rowNames,
      colNames,
    } = unlessRefused(() => readTable(content, options)) ?? {};
    expect([data.length, rowNames?.length ?? rows, colNames?.length ?? cols]).toEqual([rows * cols, rows, cols]);
  },
  1500,
);

property(
  "every double survives writeTable and readTable",
  [fc.array(fc.tuple(fc.double(), fc.double()), { minLength: 1 })],
  (rows) => {
    const text = writeTable({ columns: ["a", "b"], rows });
    expect(toRows(readTable(text))).toEqual(rows.map((row) => row.map((value) => value + 0)));
  },
  200,
);

const folder = new URL("../io/version-1/", import.meta.url);
const savedFiles = fc.constantFrom(...readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "utf8")));

const plainData = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.constantFrom(-0, NaN, -Infinity, "NaN", null, undefined, true), fc.string()),
    fc.oneof(fc.float64Array(), fc.float32Array(), fc.int32Array(), fc.uint8Array()),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "$", "$value", "$$a", "$Float64Array", "__proto__"), tie("value"), {
      noNullPrototype: true,
    }),
  ),
})).value;

property(
  "any plain data in a result comes back exactly",
  [savedFiles, plainData],
  (text, extra) => {
    const saved = loadResult(text);
    saved.result.extra = extra;
    expect(loadResult(saveResult(saved))).toStrictEqual(saved);
  },
  100,
);

/** Replaces the value that `steps` lead to, which keeps the file valid JSON. */
function replaceWithin(value, [step, ...steps], replacement) {
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (step === undefined || keys.length === 0) return replacement;
  const key = keys[step % keys.length];
  return Object.assign(value, { [key]: replaceWithin(value[key], steps, replacement) });
}

const replacements = fc.constantFrom(
  undefined,
  null,
  -1,
  1e9,
  "a",
  [],
  [null],
  {},
  { $Float64Array: [] },
  { $Int32Array: [0.5] },
);
const mangledResults = fc.oneof(
  fc.tuple(savedFiles, edits).map(([text, changes]) => mangle(text, changes)),
  fc
    .tuple(savedFiles, fc.array(fc.noBias(fc.nat()), { maxLength: 5 }), replacements)
    .map(([text, steps, replacement]) => {
      const file = JSON.parse(text);
      return JSON.stringify({ ...file, result: replaceWithin(file.result, steps, replacement) });
    }),
);

property(
  "a mangled result is refused, or is sound enough for its table",
  [mangledResults],
  (text) => {
    const saved = unlessRefused(() => loadResult(text));
    const { columns = [], rows = [] } = (saved && unlessRefused(() => resultTable(saved))) ?? {};
    expect(rows.filter((row) => row.length !== columns.length || row.includes(undefined))).toEqual([]);
  },
  600,
);
