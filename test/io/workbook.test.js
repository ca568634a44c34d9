import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { toRows } from "../../src/index.ts";
import { readTable, readWorkbook } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

const bytesOf = (name) => readFileSync(new URL(`files/${name}.xlsx`, import.meta.url));
const book = bytesOf("visits");

test.each(["visits", "visits-1904"])("%s: the first sheet with numbers, with its dates as dates", async (name) => {
  const table = await readWorkbook(bytesOf(name), { dates: true, categories: true });
  expect(table).toMatchObject({
    sheet: "Visits",
    sheets: ["Notes", "Visits", "2023", "Plain"],
    colNames: ["dose in mg", "level", "fasted"],
    levels: [undefined, undefined, ["TRUE", "FALSE"]],
    dates: { day: ["2024-01-02", "2024-02-01", "2024-03-01T10:10:00.000Z", "2024-04-01"] },
  });
  expect(toRows(table)).toEqual([
    [1.234, 120, 0],
    [735, 1e-9, 1],
    [expect.closeTo(0.3, 15), NaN, 0],
    [-2, NaN, 1],
  ]);
});

test.each(["Plain", 4])("the sheet %j", async (sheet) => {
  expect([...(await readWorkbook(book, { sheet })).data]).toEqual([1, 2, 4, 3, 2, 7]);
});

test("a fault is placed by the sheet's own rows", () =>
  expectRefusal(() => readWorkbook(book, { sheet: 2023 }), 'Line 4, column "b"'));

test("the wrong sheet, or the wrong kind of file", async () => {
  await expectRefusal(() => readWorkbook(book, { sheet: "visit" }), '"Notes", "Visits"');
  await expectRefusal(() => readWorkbook(zipSync({ "a.csv": new Uint8Array(1) })), "cannot be read as an Excel");
  await expectRefusal(() => readWorkbook(book.subarray(0, 2000)), "cannot be read as an Excel");
  await expectRefusal(() => readTable(book), "readWorkbook");
  await expectRefusal(() => readTable("a\n1\n", { sheet: 1 }), "option sheet");
});
