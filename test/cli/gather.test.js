// How FILE and the flags become a model's options, with a schema that reads everything.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gather } from "../../src/cli/inputs.ts";
import { matrix, vector } from "../../src/core/rules.ts";
import { temporaryFolder } from "../support/consumer.js";
import { expectRefusal } from "../support/expect.js";

const folder = temporaryFolder({
  "trial.csv":
    "id,age,sex,arm,notes,y\na,31,M,low,,1\nb,45,F,high,came late,2\nc,27,F,low,,4\nd,52,,high,,3\ne,38,M,low,,5\n",
  "arms.csv": "arm\nlow\nhigh\nlow\nhigh\nlow\n",
  "series.csv": "Date,y\n2023-01-03,1\n2023-01-04,2\n2023-01-09,4\n",
  "compact.csv": "day,y\n20230103,1\n20230104,2\n20230109,4\n",
  "months.csv": "day,y\n11/1/2023,1\n12/1/2023,2\n1/1/2024,4\n",
  "two.csv": "from,to,y\n2023-01-03,2023-02-03,1\n2023-01-04,2023-02-04,2\n2023-01-09,2023-02-09,4\n",
  "days.txt": "Jan 3, 2023\nJan 4, 2023\nJan 9, 2023\n",
});
const path = (name) => join(folder, name);
const reader =
  (schema, main) =>
  (file, words = {}, more = {}) =>
    gather({ model: "any", schema, main, file: file && path(file), words, selection: {}, settings: {}, ...more });

describe("words", () => {
  const coded = { ...matrix(), reads: "categories" };
  const withCategories = reader({ x: coded, z: coded, y: vector() }, "x");
  const withNumbers = reader({ x: matrix(), y: vector() }, "x");

  test("are coded for an option that reads categories, and remarks are set aside", async () => {
    const { values, warnings } = await withCategories("trial.csv", { y: "y", z: "arm" });
    expect(values.x).toMatchObject({
      colNames: ["age", "sex"],
      levels: [undefined, ["M", "F"]],
      rowNames: [..."abcde"],
    });
    expect([...values.x.data]).toEqual([31, 0, 45, 1, 27, 1, 52, NaN, 38, 0]);
    expect(values.z.levels).toEqual([["low", "high"]]);
    expect(warnings).toEqual([expect.stringContaining('"notes" holds words, and is set aside')]);
  });

  test("are coded in a file of their own", async () => {
    const { values } = await withCategories("trial.csv", { y: "y", z: path("arms.csv") });
    expect([values.z.levels, [...values.z.data]]).toEqual([[["low", "high"]], [0, 1, 0, 1, 0]]);
  });

  test("are set aside by a model that cannot use them, unless they were asked for", async () => {
    const { values, warnings } = await withNumbers("trial.csv", { y: "y" });
    expect(values.x.colNames).toEqual(["age"]);
    expect(warnings).toEqual([expect.stringContaining('"sex", "arm", "notes" hold words')]);
    await expectRefusal(() => withNumbers("trial.csv", {}, { selection: { columns: ["age", "sex"] } }), 'column "sex"');
    await expectRefusal(() => withNumbers("trial.csv", { y: "arm" }), 'column "arm"');
  });

  test("raise no warning once they are excluded", async () => {
    const selection = { exclude: ["sex:notes"] };
    expect((await withNumbers("trial.csv", {}, { selection })).warnings).toEqual([]);
  });
});

describe("dates", () => {
  const series = reader({ y: vector(), positions: { ...vector(), reads: "dates" } }, "y");
  const days = ["2023-01-03", "2023-01-04", "2023-01-09"];
  const datesFor = "positions";

  test.each([
    ["a column", "series.csv", { positions: "Date" }],
    ["a file of their own", "series.csv", { positions: path("days.txt") }],
    ["the flag", "series.csv", { positions: "Jan 3, 2023,2023-01-04, 9.1.2023" }],
    ["the one column that has them", "series.csv", {}, { datesFor }],
    ["whole numbers, where dates are sought", "compact.csv", {}, { datesFor }],
    ["whole numbers, on request", "compact.csv", { positions: "day" }, { settings: { dateOrder: "ymd" } }],
  ])("come from %s", async (_, file, words, more) => {
    const { values } = await series(file, words, more);
    expect([values.positions, [...values.y.data]]).toEqual([days, [1, 2, 4]]);
  });

  test("whole numbers otherwise stay numbers", async () => {
    expect((await series("compact.csv", { positions: "day" })).values.positions.data[0]).toBe(20230103);
  });

  test("that nobody took are offered, and need no settling", async () => {
    expect((await series("series.csv")).spareDates).toEqual({ Date: days });
    expect((await series("months.csv")).spareDates).toEqual({ day: ["2023-11-01", "2023-12-01", "2024-01-01"] });
    await expectRefusal(() => series("months.csv", { positions: "day" }), "option dateOrder");
  });

  test("in two columns need a choice", () => expectRefusal(() => series("two.csv", {}, { datesFor }), "--positions"));
});
