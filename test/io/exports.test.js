// Tables as survey tools, data banks and sequencing pipelines write them.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { toRows } from "../../src/index.ts";
import { readTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";

const values = [
  [1.5, 2],
  [4.5, 3],
  [2.5, 7],
];
const dated = (...above) => ["day,a,b", ...above, ...values.map((row, i) => `2024-01-0${i + 1},${row}`), ""].join("\n");

describe("under the header", () => {
  test.each([
    ["units", dated(",kg,%"), [2]],
    ["questions and their codes", dated('Day,"How often, if at all?",Why?', '"{""id"":1}","{""id"":2}",x'), [2, 3]],
    ["tickers, and the name of the index", dated("Ticker,AAPL,MSFT", "Date,,"), [2, 3]],
  ])("%s are passed over, with no warning", (_, text, skipped) => {
    const table = readTable(text);
    expect([toRows(table), table.colNames, table.skipped, table.warnings]).toEqual([
      values,
      ["a", "b"],
      skipped,
      undefined,
    ]);
  });

  test.each(["day,Values,", "day,Values,Values", ",Values,Values"])("the groups %s lie above the header", (groups) => {
    expect(readTable(`${groups}\n${dated(",kg,kg")}`)).toMatchObject({ colNames: ["a", "b"], rows: 3, skipped: [3] });
  });

  test("a unit over one dated column is passed over", () => {
    expect([...readTable("day,a\n,kg\n2024-01-01,1\n2024-01-02,3\n").data]).toEqual([1, 3]);
  });

  test.each([[["Transform:,5,2"]], [["factors,1,0", "transform,5,2"]], [[",5,2"]]])(
    "the codes %j get a warning",
    (codes) => {
      const table = readTable(dated(...codes));
      expect(toRows(table)).toEqual(values);
      expect(table.warnings).toEqual(codes.map((row) => expect.stringContaining(row)));
    },
  );

  test("the option says how many rows are not data", () => {
    expect(readTable(dated("Transform:,5,2"), { skipAfterHeader: 1 })).not.toHaveProperty("warnings");
    expect(readTable(dated("Transform:,5,2"), { skipAfterHeader: 0 }).rows).toBe(4);
    expect([...readTable(`a,b\n${"9,9\n".repeat(1500)}1,2\n`, { skipAfterHeader: 1500 }).data]).toEqual([1, 2]);
  });

  test.each([
    ["a dated row of words", dated("2023-12-31,closed,closed"), '"closed"'],
    ["values below a limit", "a,b\n<0.1,<0.1\n1,2\n4,3\n", '"<0.1"'],
    ["a word over the only numbers", "id,a\nx,lost\ny,2\nz,3\n", '"lost"'],
    ["codes among the dated rows", dated().replace("2024-01-03", "Transform:,5,2\n$&"), 'Line 4, column "day"'],
  ])("%s: an error", (_, text, words) => expectRefusal(() => readTable(text), words));
});

describe("variables in rows", () => {
  const series = [
    '!Series_title\t"A study, of ""two"" probes',
    '!Series_summary\t"1, 2, 3"',
    "",
    '!Sample_title\t"left"\t"right"\t"both"',
    "!Sample_channel_count\t1\t1\t1",
    "!series_matrix_table_begin",
    '"ID_REF"\t"s1"\t"s2"\t"s3"',
    '"1000_at"\t1.5\t4.5\t2.5',
    '"1001_at"\t2\t3\t7',
    "!series_matrix_table_end",
  ].join("\n");
  const rowNames = ["s1", "s2", "s3"];
  const turned = (text, options) => readTable(text, { transpose: true, ...options });

  test("an expression series needs no other option", () => {
    expect(readTable(series)).toMatchObject({ rowNames: ["1000_at", "1001_at"], colNames: rowNames });
    expect(turned(series)).toEqual({
      rows: 3,
      cols: 2,
      rowNames,
      colNames: ["1000_at", "1001_at"],
      data: Float64Array.from(values.flat()),
    });
  });

  test("taxa with numbers for names, and their lineage", () => {
    const table = turned(
      "# From biom\n#OTU ID\ts1\ts2\ts3\ttaxonomy\n44\t1.5\t4.5\t2.5\tk__A; p__B\n7\t2\t3\t7\tk__A\n",
    );
    expect([toRows(table), table.colNames, table.rowNames]).toEqual([values, ["44", "7"], rowNames]);
    expect(table.warnings).toEqual([expect.stringContaining('"taxonomy"')]);
  });

  test("a row of words is a variable, and exclude takes the file's rows and columns", () => {
    const text = "gene,length,s1,s2,s3\narm,,x,y,x\nA,900,1.5,4.5,2.5\nB,700,2,3,7\nC,800,0,0,0\n";
    const table = turned(text, { exclude: ["length", "C"], text: ["arm"] });
    expect([toRows(table), table.text]).toEqual([values, { arm: ["x", "y", "x"] }]);
  });

  test("totals get a warning", () => {
    const text = "taxon,s1,s2,Total\nA,1,4,5\nB,2,3,5\nSum,3,7,10\n";
    expect(turned(text).warnings).toEqual([expect.stringContaining('"Total"'), expect.stringContaining('"Sum"')]);
    expect(turned(text, { exclude: ["Total", "Sum"] })).not.toHaveProperty("warnings");
  });

  test("many rows, with no names at all", () => {
    const rows = range(700).map((i) => [i / 4, -i, (7 * i) % 5]);
    const table = turned(rows.join("\n"));
    expect(toRows(table)).toEqual(range(3).map((j) => rows.map((row) => row[j] + 0)));
    expect([table.rowNames, table.colNames]).toEqual([undefined, undefined]);
  });

  test("a fault has its place in the file, and numbers that may be names are asked about", async () => {
    await expectRefusal(() => turned(series.replace("4.5", "4.5x")), 'Line 8, column "s2"');
    await expectRefusal(() => turned("k,s1,s2\n44,1.5,2\n7,2,3.5\n"), "option rowNames");
  });
});

describe("gzip that is padded with zeros", () => {
  const text = dated();
  const members = [[text], [text.slice(0, 9), text.slice(9), ""]];

  test.each(members.flatMap((parts) => [1, 3, 4, 9, 10, 512, 40_000].map((zeros) => [zeros, parts])))(
    "%i",
    (zeros, parts) => {
      expect(toRows(readTable(Buffer.concat([...parts.map((part) => gzipSync(part)), Buffer.alloc(zeros)])))).toEqual(
        values,
      );
    },
  );

  test.each([5, 12, 30])("is still refused with %i bytes cut", (cut) =>
    expectRefusal(() => readTable(Buffer.concat([gzipSync(text).subarray(0, -cut), Buffer.alloc(512)])), "gzip"),
  );
});
