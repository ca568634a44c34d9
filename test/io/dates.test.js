import { afterEach, describe, expect, test, vi } from "vitest";
import { readTable } from "../../src/io/index.ts";
import { expectRefusal } from "../support/expect.js";

const file = (cells) => `day,y\n${cells.map((cell, k) => `"${cell}",${k + 0.5}`).join("\n")}\n`;
const datesIn = (cells, options) => readTable(file(cells), { dates: true, ...options }).dates.day;

afterEach(() => vi.unstubAllEnvs());

describe.each(["UTC", "America/Los_Angeles", "Pacific/Kiritimati"])("in the zone %s", (zone) => {
  test.each([
    ["2024-12-31", "2024-12-31"],
    ["2024/3/5", "2024-03-05"],
    ["2024-03-10 02:30", "2024-03-10T02:30:00.000Z"],
    ["2024-03-10T02:30:15.25Z", "2024-03-10T02:30:15.250Z"],
    ["2024-03-10 02:30:00+05:30", "2024-03-09T21:00:00.000Z"],
    ["2024-03-10T02:30:00-0800", "2024-03-10T10:30:00.000Z"],
    ["2024-03-10 02:30:00 UTC", "2024-03-10T02:30:00.000Z"],
    ["31.12.2024", "2024-12-31"],
    ["01.02.2024", "2024-02-01"],
    ["31/12/2024", "2024-12-31"],
    ["12/31/2024", "2024-12-31"],
    ["12/31/99", "1999-12-31"],
    ["12/31/2024 12:05 AM", "2024-12-31T00:05:00.000Z"],
    ["12/31/2024 1:05:09 pm", "2024-12-31T13:05:09.000Z"],
    ["Jan 3, 2023", "2023-01-03"],
    ["Tuesday, January 3rd, 2023", "2023-01-03"],
    ["Sept. 3, 2023", "2023-09-03"],
    ["3 June 2023", "2023-06-03"],
    ["03-Jan-23", "2023-01-03"],
    ["03JAN2023", "2023-01-03"],
    ["March 2024", "2024-03-01"],
    ["2024-03", "2024-03-01"],
    ["2024M03", "2024-03-01"],
    ["2024Q1", "2024-01-01"],
    ["2024-Q4", "2024-10-01"],
    ["Q2 2024", "2024-04-01"],
    ["2021-W01", "2021-01-04"],
  ])("%s is %s", (cell, iso) => {
    vi.stubEnv("TZ", zone);
    expect(datesIn([cell, "", cell], { rowNames: false })).toEqual([iso, null, iso]);
  });
});

test("one row settles the order of all", () => {
  expect(datesIn(["01/02/2024", "13/02/2024"])).toEqual(["2024-02-01", "2024-02-13"]);
  expect(datesIn(["01/02/2024", "01/13/2024"])).toEqual(["2024-01-02", "2024-01-13"]);
  expect(datesIn(["1/1/2023", "1/1/2024"])).toEqual(["2023-01-01", "2024-01-01"]);
});

test("day and month that could be swapped need an option, but only as dates", async () => {
  const cells = ["01/01/2024", "01/02/2024"];
  await expectRefusal(() => datesIn(cells), "Line 3", "option dateOrder");
  expect(datesIn(cells, { dateOrder: "dmy" })[1]).toBe("2024-02-01");
  expect(datesIn(cells, { dateOrder: "mdy" })[1]).toBe("2024-01-02");
  expect(readTable(file(cells)).rowNames).toEqual(cells);
});

test("20240131 is a number until it is asked for", () => {
  const cells = ["20240131", "20240229"];
  expect(readTable(file(cells), { dates: true })).toMatchObject({ cols: 2, dates: {} });
  expect(datesIn(cells, { dates: ["day"] })).toEqual(["2024-01-31", "2024-02-29"]);
  expect(datesIn(cells, { dateOrder: "ymd" })).toEqual(["2024-01-31", "2024-02-29"]);
});

test.each([
  [["2023-02-27", "2023-02-28", "2023-02-29"], "Line 4"],
  [["2023-02-27", "soon", "2023-02-28"], "Line 3"],
  [["13/01/2023", "14/01/2023", "01/15/2023"], "Line 4"],
])("%j is refused at %s", (cells, place) => expectRefusal(() => datesIn(cells), place, 'column "day"'));

test.each(["2023-01-03\n2023-01-04\n", "day\nJan 3, 2023\nJan 4, 2023\n", "3 Jan 2023\n4 Jan 2023\n"])(
  "a file of dates alone: %j",
  (text) => expect(Object.values(readTable(text, { dates: true }).dates)).toEqual([["2023-01-03", "2023-01-04"]]),
);

test.each(["2024,3,5\n2024,4,6\n", "2024 3 5\n2024 4 6\n"])("year, month and day in cells stay apart: %j", (text) => {
  expect([...readTable(text).data]).toEqual([2024, 3, 5, 2024, 4, 6]);
});
