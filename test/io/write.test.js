import { expect, test } from "vitest";
import { toMatrix } from "../../src/index.ts";
import { readTable, writeTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

test("a matrix comes back with every digit and name", () => {
  const data = Float64Array.of(Math.PI, -1e-310, NaN, Infinity, 1 / 3, 1.234);
  const matrix = { rows: 3, cols: 2, data, rowNames: ["a,b", 'say "x"', "# 1"], colNames: ["=1+1", "'-x"] };
  for (const delimiter of [",", "\t", ";"]) expect(readTable(writeTable(matrix, { delimiter }))).toEqual(matrix);
});

test("text that a spreadsheet would run gets an apostrophe, and a negative number does not", () => {
  const rows = ["=1+1", "+a", "-a", "@a", " =a\nb", "a;=1"].map((name) => [name, -1]);
  expect(writeTable({ columns: ["name", "=b"], rows })).toBe(
    `name,"'=b"\n"'=1+1",-1\n"'+a",-1\n"'-a",-1\n"'@a",-1\n"' =a\nb",-1\n"a;=1",-1\n`,
  );
});

test("records, rows and a table with no rows", () => {
  expect(writeTable([{ a: 1, b: "x" }, { a: null }])).toBe("a,b\n1,x\nNA,NA\n");
  expect(writeTable([[1, 2]])).toBe("1,2\n");
  expect(writeTable(toMatrix([{ a: 1 }]))).toBe("a\n1\n");
  expect(writeTable({ columns: ["from", "to"], rows: [] })).toBe("from,to\n");
});

test("what is not a table is refused", async () => {
  await expectRefusal(() => writeTable("a,b"), "matrix");
  await expectRefusal(() => writeTable({ columns: ["a"], rows: [[1, 2]] }), "Row 0");
  await expectRefusal(() => writeTable([{ a: [1] }]), "a number or text");
});
