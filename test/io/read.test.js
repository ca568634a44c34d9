import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { toRows } from "../../src/index.ts";
import { readTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";

const plain = (table) => ({ rowNames: table.rowNames, colNames: table.colNames, values: toRows(table) });
const read = (content, options) => plain(readTable(content, options));

const colNames = ["größe", "b", "c"];
const values = [
  [1.5, -2, 30],
  [0.25, 5, 1200],
  [7.125, 8e-7, 9],
];
const csv = "größe,b,c\n1.5,-2,30\n0.25,5,1200\n7.125,8e-7,9\n";
const semicolons = csv.replaceAll(",", ";");
const utf16 = (text) => Buffer.from(text, "utf16le");
const eachLine = (change) => csv.replace(/^.+$/gm, change);

describe("the same table, however it was saved", () => {
  test.each(
    Object.entries({
      text: csv,
      "an ArrayBuffer": new TextEncoder().encode(csv).buffer,
      tabs: csv.replaceAll(",", "\t"),
      semicolons,
      bars: csv.replaceAll(",", "|"),
      spaces: csv.replaceAll(",", " "),
      "aligned with spaces": eachLine((line) => `  ${line.replaceAll(",", "    ")} `),
      "spaces after commas": csv.replaceAll(",", ", "),
      "spaces before quotes": csv.replace("größe,b,c", '"größe", "b", "c"'),
      "decimal commas and semicolons": semicolons.replaceAll(".", ","),
      "decimal commas and tabs": csv.replaceAll(",", "\t").replaceAll(".", ","),
      "decimal commas and spaces": csv.replaceAll(",", " ").replaceAll(".", ","),
      "decimal commas in quotes": csv.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
      "a separator of thousands": csv.replace("1200", '"1,200"'),
      "German thousands": semicolons.replaceAll(".", ",").replace("1200", "1.200"),
      "French thousands": semicolons.replaceAll(".", ",").replace("1200", "1\u202f200"),
      "a typeset minus": csv.replace("-2", "−2"),
      "every cell quoted": csv.replace(/[^,\n]+/g, '"$&"'),
      "a byte-order mark in text": `\ufeff${csv}`,
      "UTF-8 with a byte-order mark": Buffer.from(`\ufeff${csv}`),
      "UTF-16LE": utf16(`\ufeff${csv}`),
      "UTF-16BE": utf16(`\ufeff${csv}`).swap16(),
      "UTF-16LE without a mark": utf16(csv),
      "UTF-16BE without a mark": utf16(csv).swap16(),
      "Windows-1252": Buffer.from(csv, "latin1"),
      CRLF: csv.replaceAll("\n", "\r\n"),
      CR: csv.replaceAll("\n", "\r"),
      "mixed line ends": csv.replace("\n", "\r\n").replace("30\n", "30\r"),
      "no last line end": csv.trim(),
      "Ctrl-Z": `${csv}\x1a`,
      "a title": `Results of run 2\n\n${csv}`,
      "a title as wide as the table": `Run 2, May, final\n${csv}`,
      "a padded title": `Results,,\n,,\n${csv}`,
      "a title over spaces": `Results of the second run\n${csv.replaceAll(",", " ")}`,
      "a title with a number": `n = 3\n${csv.replaceAll(",", " ")}`,
      "Excel's sep line": `sep=;\n${semicolons}`,
      comments: `# made by "us, today\n# 1,2,3\n${csv.replace("30\n", "30\n# a note\n")}`,
      "numpy's header": `# ${csv}`,
      "blank rows": `\n${csv.replaceAll("\n", "\n\n")},,\n  \n`,
      "a delimiter ending each line": eachLine((line) => `${line},`),
      "a delimiter ending each row of data": csv.replace(/\d$/gm, "$&,"),
      "an empty first column": eachLine((line) => `,${line}`),
      gzip: gzipSync(csv),
      "a row of units": csv.replace("\n", "\nkg,,cm\n"),
      "gzip in members": Buffer.concat([gzipSync(csv.slice(0, 15)), gzipSync(csv.slice(15)), gzipSync("")]),
    }),
  )("%s", (_, content) => expect(read(content)).toEqual({ colNames, values }));

  test.each([csv, semicolons.replaceAll(".", ","), csv.replaceAll(",", " ")])("with no header: %j", (text) => {
    const body = text.slice(text.indexOf("\n") + 1);
    expect(read(body)).toEqual({ values });
    expect(read(`Title\n${body}`)).toEqual({ values });
  });

  test("Windows-1252 is not Latin-1, and another code page can be named", () => {
    expect(readTable(Buffer.from("\x80,\x9a\n1,2\n", "latin1")).colNames).toEqual(["€", "š"]);
    expect(readTable(Buffer.from("\xe8,b\n1,2\n", "latin1"), { encoding: "windows-1250" }).colNames[0]).toBe("č");
  });

  test("a file of many pieces, cut inside characters, line ends and quotes", () => {
    const rowNames = range(40_000).map((i) => `é€\n${i}`);
    const text = `,a\r\n${rowNames.map((name, i) => `"${name}",${i / 8}\r\n`).join("")}`;
    const expected = { rowNames, colNames: ["a"], values: rowNames.map((_, i) => [i / 8]) };
    for (const content of [text, Buffer.from(text), gzipSync(utf16(text))]) expect(read(content)).toEqual(expected);
  });

  test("the examples", () => {
    const table = readTable(readFileSync("examples/states.csv"));
    expect([table.rows, table.cols, table.rowNames[31], table.data[1]]).toEqual([50, 8, "New York", 3624]);
  });
});

describe("row names", () => {
  const body = [
    [1.5, 2],
    [3, 4],
  ];

  test.each([
    ["write.csv", '"","a","b"\n"1",1.5,2\n"2",3,4\n', ["1", "2"]],
    ["write.csv2", '"";"a";"b"\n"x";1,5;2\n"y";3;4\n', ["x", "y"]],
    ["write.table", '"a" "b"\n"x y" 1.5 2\n"\\"z\\"" 3 4\n', ["x y", '"z"']],
    ["write.table with tabs and no quotes", "a\tb\n1\t1.5\t2\n2\t3\t4\n", ["1", "2"]],
    ["pandas", ",a,b\n0,1.5,2\n1,3,4\n", ["0", "1"]],
    ["pandas, saved twice", "Unnamed: 0,a,b\n0,1.5,2\n1,3,4\n", ["0", "1"]],
    ["a named column of words", "id,a,b\nNew York,1.5,2\n#2,3,4\n", ["New York", "#2"]],
    ["dates", "day,a,b\n2024-01-01,1.5,2\n02.01.2024,3,4\n", ["2024-01-01", "02.01.2024"]],
  ])("%s", (_, text, rowNames) => expect(read(text)).toEqual({ rowNames, colNames: ["a", "b"], values: body }));

  test("pandas numbers unnamed columns", () => {
    expect(read(",0,1\n0,1.5,2\n1,3,4\n")).toEqual({ rowNames: ["0", "1"], colNames: ["0", "1"], values: body });
    expect(readTable("0,1\n1.5,0.5\n3.5,2.5\n").colNames).toEqual(["0", "1"]);
  });

  test("names are preferred to row numbers", () => {
    expect(read(",id,a\n0,x,5\n1,y,3\n2,z,4\n")).toEqual({
      rowNames: [..."xyz"],
      colNames: ["a"],
      values: [[5], [3], [4]],
    });
  });

  test("without a header", () => expect(read("x,1.5,2\ny,3,4\n")).toEqual({ rowNames: ["x", "y"], values: body }));

  test("by choice", () => {
    expect(read("id,a\n7,1\n9,2\n", { rowNames: "id" }).rowNames).toEqual(["7", "9"]);
    expect(read(",a\n7,1\n9,2\n", { rowNames: false }).colNames).toEqual(["V1", "a"]);
  });
});

describe("cells", () => {
  test("missing and infinite", () => {
    const { data } = readTable("a,b,c\n1,NA,\n#N/A,nan,-Inf\nNaN,2,null\n");
    expect([...data]).toEqual([1, NaN, NaN, NaN, NaN, -Infinity, NaN, 2, NaN]);
    expect([...readTable("a,b\n1,-999\n.,2\n3,4", { missing: [".", "-999"] }).data]).toEqual([1, NaN, NaN, 2, 3, 4]);
  });

  test("a first row with missing cells is data", () => {
    expect([...readTable(",2.5,3\n4,5,1\n1,7,2\n").data.slice(0, 3)]).toEqual([NaN, 2.5, 3]);
    expect([...readTable("NA,NA\n4,5\n1,7\n").data]).toEqual([NaN, NaN, 4, 5, 1, 7]);
    expect([...readTable("a,b,c\n1,,\n4,5,6\n").data.slice(0, 3)]).toEqual([1, NaN, NaN]);
  });

  test("one column", () => {
    expect(read("flow rate\n1.5\n2\n")).toEqual({ colNames: ["flow rate"], values: [[1.5], [2]] });
    expect(readTable("sep=,\ny\n1\n2\n").colNames).toEqual(["y"]);
    expect(readTable("Na\n1\n2\n").colNames).toEqual(["Na"]);
    expect([...readTable("y\n1,5\n2\n3,25\n").data]).toEqual([1.5, 2, 3.25]);
    expect([...readTable('y\n1\n""\n3\n\n').data]).toEqual([1, NaN, 3]);
  });

  test("a decimal comma that first shows far down", () => {
    expect(readTable(`a;b\n${"1;2\n".repeat(3000)}1,5;2\n`).data[6000]).toBe(1.5);
  });

  test("columns are chosen by name or range, and text is kept apart", () => {
    const text = "a,b,kind,c\n1,2,x,3\n4,5,x,6\n";
    expect(read(text, { columns: ["c", "a:b"] }).values[0]).toEqual([3, 1, 2]);
    expect(read(text, { exclude: ["kind", "a"] }).colNames).toEqual(["b", "c"]);
    expect(readTable(text, { text: ["kind"] })).toMatchObject({ cols: 3, text: { kind: ["x", "x"] } });
    expect(readTable(text, { text: true })).toEqual(readTable(text, { text: ["kind"] }));
    expect(read("1,2\n4,3\n", { columns: ["V2"] }).values).toEqual([[2], [3]]);
  });
});

describe("an ambiguous file names the option that settles it", () => {
  test.each([
    ["a;b\n1,234;5\n2,345;6\n", "decimal", ",", [1.234, 5, 2.345, 6]],
    ["a;b\n1.234;5\n2.345;6\n", "decimal", ",", [1234, 5, 2345, 6]],
    ["a\tb\n1.234\t5\n735\t6\n", "decimal", ".", [1.234, 5, 735, 6]],
    ['a,b\n1.5,5\n"1,234",6\n', "decimal", ".", [1.5, 5, 1234, 6]],
    ["y\n1,5\n2,5\n", "decimal", ",", [1.5, 2.5]],
    ["land,2019,2020\nx,5,3\ny,4,6\n", "header", true, [5, 3, 4, 6]],
    ["0,1,2\n5,3,1\n4,6,2\n", "header", false, [0, 1, 2, 5, 3, 1, 4, 6, 2]],
    ["y\n1\n\n3\n", "blankLines", "missing", [1, NaN, 3]],
    ["id,a\nx,1\ny,2\nTotal,3\n", "skipLast", 1, [1, 2]],
    ["id,a\nx,1\ny,2\nTotal,3\n", "skipLast", 0, [1, 2, 3]],
    ["a,b\n1,2\n4,3\n\nSource: us\n\nSee over\n\n", "skipLast", 2, [1, 2, 4, 3]],
    ["Nile\nflow\n1\n3\n", "skip", 1, [1, 3]],
    [Buffer.from("\xc2\xee\xe4\xe0\n1\n", "latin1"), "encoding", "windows-1251", [1]],
    [Buffer.concat([Buffer.from("Tüte"), Buffer.from("\xeb\n1\n", "latin1")]), "encoding", "utf-8", [1]],
    ["y\n1\n\n3\n", "blankLines", "skip", [1, 3]],
    ["Our second run of May\n1 2\n4 3\n", "skip", 1, [1, 2, 4, 3]],
  ])("%j", async (text, option, value, data) => {
    await expectRefusal(() => readTable(text), `option ${option}`);
    expect([...readTable(text, { [option]: value }).data]).toEqual(data);
  });
});

describe("a fault is reported with its place", () => {
  const packed = gzipSync(csv, { level: 0 });
  const altered = Buffer.from(packed).fill("6", packed.indexOf("1200"), packed.indexOf("1200") + 1);

  test.each([
    ["a bad cell", "# note\na,b\n1,2\n\n3,x4\n5,6\n", ['Line 5, column "b"', '"x4"']],
    ["after a quoted line end", 'id,b\n"x\ny",2\nz,0x10\nw,1\n', ['Line 4, column "b"']],
    ["a slip in the first column", "a,b\n1,2\n1O,3\n5,6\n", ['Line 3, column "a"']],
    ["a slip in a first row with no header", "1.5,x,3\n4,5,6\n7,1,2\n", ["Line 1", "option header"]],
    ["a column of categories", "sex,b\nM,2\nM,3\nF,1\nF,4\n", ['column "sex"', "option exclude"]],
    ["a second column of words", "id,town,b\nx,Rome,2\ny,Oslo,3\nz,Bern,1\n", ['column "town"', "option exclude"]],
    ["percentages", "a,b\n5%,2\n7%,3\n", ['column "a"', '"5%"']],
    ["weights with their unit", "a,b\n5kg,2\n7kg,3\n", ['column "a"', '"5kg"']],
    ["truth values", "a,b\nTRUE,2\nFALSE,3\n", ['column "a"']],
    ["a bad cell in the first row", "a,b\nn.d.,2\n1,2\n3,4\n", ["Line 2", '"n.d."']],
    ["mixed decimal marks", "a;b\n1.5;2.5\n3,5;4\n", ['Line 3, column "a"']],
    ["a short row", "a,b,c\n1,2,3\n4,5\n6,7,8\n", ["Line 3", "2 cells"]],
    ["a short first row", "1,2\n3,4,5\n6,7,8\n", ["Line 1", "2 cells"]],
    ["a long row", "a,b\n1,2\n4,5,6\n6,7\n", ["Line 3", "3 cells"]],
    ["an open quote", 'a,b\n1,2\n"4,5\n6,7\n', ["Line 3", "quote"]],
    ["nothing", " \n", ["empty"]],
    ["only a header", "a,b\n", ["no rows"]],
    ["a workbook", Buffer.from("PK\x03\x04abc"), ["Excel"]],
    ["gzip cut short", packed.subarray(0, -12), ["gzip"]],
    ["gzip with a changed digit", altered, ["gzip"]],
    ["gzip over the limit", Buffer.concat([packed, Buffer.alloc(4e6, 0x80)]), ["2 GB"]],
    ["neither text nor bytes", 5, ["text or bytes"]],
    ["a file over the limit", new Uint8Array(2e9 + 1), ["2 GB"]],
  ])("%s", (_, content, words) => expectRefusal(() => readTable(content), ...words));

  test("an unknown column or option", async () => {
    await expectRefusal(() => readTable(csv, { exclude: ["grösse"] }), 'Did you mean "größe"?');
    await expectRefusal(() => readTable(csv, { delimeter: "," }), 'Did you mean "delimiter"?');
  });
});
