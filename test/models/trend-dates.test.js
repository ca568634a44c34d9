import { describe, expect, test, vi } from "vitest";
import { trend } from "../../src/index.ts";
import { loadResult, resultTable, saveResult } from "../../src/io/index.ts";
import { plot } from "../../src/plot/index.ts";
import { expectClose, expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";
import { sampler } from "../support/samples.js";

const DAY = 86_400_000;
/** Five days in seven, from the first of January 2024. */
const days = range(100).map((i) => Date.UTC(2024, 0, 1) / DAY + i + 2 * Math.floor(i / 5));
const dates = days.map((day) => new Date(day * DAY));
const written = dates.map((date) => date.toISOString().slice(0, 10));
const y = sampler(1)
  .vector(100)
  .map((error, i) => error + 5 * (i >= 60));
const fit = trend.fit({ y, positions: written, order: 1, lambda: 30 });

describe("dates as positions", () => {
  test("count in days, as objects or as strings", () => {
    expect(fit).toEqual({ ...trend.fit({ y, positions: days, order: 1, lambda: 30 }), dates: true });
    expect(trend.fit({ y, positions: dates, order: 1, lambda: 30 })).toEqual(fit);
  });

  test.each(["UTC", "America/Los_Angeles", "Asia/Kathmandu"])(
    "are read in UTC unless they name a zone, in %s",
    (zone) => {
      vi.stubEnv("TZ", zone);
      const positions = ["1970-01-02", "1970-01-02T12:00", "1970-01-03T06:00+06:00"];
      expect(Array.from(trend.fit({ y: [1, 2, 3], positions, lambda: 1 }).positions)).toEqual([1, 1.5, 2]);
      vi.unstubAllEnvs();
    },
  );

  test("are remembered by a saved fit, for its table, its axis and predict", () => {
    const saved = loadResult(saveResult({ model: "trend", verb: "fit", result: fit }));
    expect(resultTable(saved).rows.map(([position]) => position)).toEqual(written);
    expect(plot(saved)).toContain(">2024-02<");
    const at = ["2024-01-06", "2024-07-01"];
    const inDays = trend.predict(fit, { positions: at.map((date) => Date.parse(date) / DAY) });
    expectClose(trend.predict(saved.result, { positions: at }), inDays, 0);
  });

  test("give a change its date", async () => {
    const result = await trend.discover({ y, positions: dates });
    expect(result.findings).toMatchObject([{ position: days[60], date: written[60] }]);
    expect(resultTable({ model: "trend", verb: "discover", result }).rows[0][0]).toBe(written[60]);
  });

  test("written as YYYYMMDD are numbers, with a warning if they pass a month's end", () => {
    const positions = written.map((date) => Number(date.replaceAll("-", "")));
    expect(trend.fit({ y, positions, lambda: 1 }).warnings).toEqual([expect.stringContaining("YYYYMMDD")]);
    expect(trend.fit({ y: y.slice(0, 20), positions: positions.slice(0, 20), lambda: 1 }).warnings).toBeUndefined();
  });

  test.each([
    [() => trend.fit({ y, positions: written.with(4, "2024-02-30"), lambda: 1 }), "row 4", "a date"],
    [() => trend.fit({ y, positions: written.with(4, 7), lambda: 1 }), "row 4", "a date"],
    [() => trend.predict(trend.fit({ y, lambda: 1 }), { positions: written }), "dates", "numbers"],
  ])("are refused where they are wrong %#", (call, ...words) => expectRefusal(call, ...words));
});
