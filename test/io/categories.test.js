import { expect, test } from "vitest";
import { toRows } from "../../src/index.ts";
import { readTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

const text = `id,age,sex,smokes,dose
p1,31,M,TRUE,None
p2,45,F,FALSE,Low
p3,27,NA,FALSE,Low
p4,52,F,TRUE,
p5,38,M,TRUE,None
`;

test("words are coded in order of appearance, and identifiers name the rows", () => {
  const table = readTable(text, { categories: true });
  expect(table.rowNames).toEqual(["p1", "p2", "p3", "p4", "p5"]);
  expect(table.levels).toEqual([undefined, ["M", "F"], ["TRUE", "FALSE"], ["None", "Low"]]);
  expect(toRows(table)).toEqual([
    [31, 0, 0, 0],
    [45, 1, 1, 1],
    [27, NaN, 1, 1],
    [52, 1, 0, NaN],
    [38, 0, 0, 0],
  ]);
});

test("a table of numbers has no levels", () => {
  expect(readTable("a,b\n1,2\n4,3\n", { categories: true })).not.toHaveProperty("levels");
});

test.each([
  ["one bad cell", text.replace("27", "2y"), '"2y"'],
  ["numbers that are mostly below a limit", `a,b\n${"n.d.,1\n".repeat(30)}0.5,2\n0.7,3\n`, '"n.d."'],
  ["percentages", "a,b\n5%,1\n5%,2\n7%,3\n7%,4\n", '"5%"'],
])("%s is no category", (_, content, cell) =>
  expectRefusal(() => readTable(content, { categories: true, header: true }), cell),
);

test("one word in two spellings is merged if that is sure, and otherwise gets a warning", () => {
  const read = (...words) =>
    readTable(`a,kind\n${[...words, ...words].map((word) => `1,${word}\n`).join("")}`, {
      categories: true,
      rowNames: false,
    });
  expect(read("TRUE", "true", "False").levels[1]).toEqual(["TRUE", "False"]);
  expect(read("caf\u00e9", "cafe\u0301", "tea").levels[1]).toEqual(["caf\u00e9", "tea"]);
  expect(read("Male", "male.", "Female").warnings).toEqual([expect.stringContaining('"Male", "male."')]);
  expect(read("AA", "Aa", "aa")).not.toHaveProperty("warnings");
});
