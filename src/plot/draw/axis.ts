// An axis maps values to shares of its length, so it is made before the layout is known.

import { scaleLinear, scaleLog, scaleUtc } from "d3-scale";
import { DAY } from "../../models/trend/days.js";
import { numeral } from "./text.js";

export interface Tick {
  value: number;
  text: string;
  /** An exponent to raise after `text`. */
  power?: string;
}

export interface Axis {
  title: string;
  /** From 0 at the left or bottom to 1 at the right or top. */
  share(value: number): number;
  /** About `count` ticks. */
  ticks(count: number): Tick[];
  /** Where a log axis is broken to make room for zero. */
  breakAt?: number;
  /** The axis is a row of named cells, with a tick for every one whatever the count. */
  cells?: boolean;
}

/** The least and greatest finite values, or 0 and 1 if there are none. */
export function extent(...lists: Iterable<number>[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (const value of values) {
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** The share of an axis left clear at each end. */
const MARGIN = 0.035;

export function linearAxis(title: string, values: Iterable<number>, { whole = false } = {}): Axis {
  const [low, high] = extent(values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-12 * size ? MARGIN * high - MARGIN * low : whole ? 1 : size / 10 || 1;
  const scale = scaleLinear().domain([low - margin, high + margin]);
  const specifier = size >= 1e10 || (size > 0 && size < 1e-3) ? "~e" : size >= 1e4 ? ",f" : "f";
  return {
    title,
    share: scale,
    ticks(count) {
      const format = scale.tickFormat(count, specifier);
      const ticks = scale.ticks(count).filter((value) => !whole || Number.isInteger(value));
      const text = (value: number): string => format(value).replace("e-", "e−").replace("e+", "e");
      return ticks.map((value) => ({
        value,
        text: value === 0 ? "0" : whole ? text(value).replace(/\.0+$/, "") : text(value),
      }));
    },
  };
}

/** `days` count from 1970-01-01 in UTC. Ticks are ISO dates or times, cut to the part in which they differ. */
export function dateAxis(title: string, days: Iterable<number>): Axis {
  const [low, high] = extent(days);
  const margin = MARGIN * (high - low) || 1;
  const scale = scaleUtc().domain([(low - margin) * DAY, (high + margin) * DAY]);
  return {
    title,
    share: (value) => scale(value * DAY),
    ticks(count) {
      const dates = scale.ticks(count);
      const written = dates.map((date) => date.toISOString());
      const unused = [/-01-01T00:00:00.000Z/, /-01T00:00:00.000Z/, /T00:00:00.000Z/, /:00.000Z/, /.000Z/, /Z/];
      const ending = unused.find((each) => written.every((text) => each.test(text))) ?? "";
      return dates.map((date, k) => ({ value: +date / DAY, text: written[k].replace(ending, "").replace("T", " ") }));
    },
  };
}

function logTicks(low: number, high: number, count: number): Tick[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.7) return linearAxis("", [low, high]).ticks(Math.min(count, 5));
  const raised = low < 5e-4 || high > 5e4;
  const fine = decades < 1.4 || (decades * 2.5 <= count && !(raised && decades >= 2));
  const digits = fine ? [1, 2, 5] : decades < 2 ? [1, 3] : [1];
  const stride = Math.ceil(decades / (count + 1));
  const ticks: Tick[] = [];
  for (let power = stride * Math.ceil(first / stride); power <= last; power += stride) {
    for (const digit of digits) {
      const value = Number(`${digit}e${power}`);
      const text = digit === 1 ? "10" : `${digit}×10`;
      ticks.push(raised ? { value, text, power: numeral(power) } : { value, text: numeral(value) });
    }
  }
  return ticks;
}

/** The share of a log axis that is set aside for zero. */
const ZERO_ROOM = 0.09;

/** Zero, if it is among the values, stands before a break. */
export function logAxis(title: string, values: readonly number[]): Axis {
  const [least, most] = extent(values.filter((value) => value > 0));
  if (least === 0) return linearAxis(title, values);
  const [low, high] = most > least * 1.001 ? [least, most] : [least / 10, most * 10];
  const zero = values.includes(0);
  const scale = scaleLog([low, high], [zero ? MARGIN + ZERO_ROOM : MARGIN, 1 - MARGIN]);
  const breakAt = zero ? MARGIN + ZERO_ROOM / 2 : undefined;
  return {
    title,
    breakAt,
    share: (value) => (value === 0 && zero ? MARGIN : scale(value)),
    ticks: (count) => [
      ...(zero ? [{ value: 0, text: "0" }] : []),
      ...logTicks(low, high, count).filter(({ value }) => scale(value) >= (zero ? 0.11 : 0) && scale(value) <= 1),
    ],
  };
}

/** The linear or the log axis, whichever spreads a grid's values more evenly. */
export function gridAxis(title: string, values: readonly number[]): Axis {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const widestGap = ({ share }: Axis): number =>
    extent(sorted.slice(1).map((value, k) => share(value) - share(sorted[k])))[1];
  const [linear, log] = [linearAxis(title, values), logAxis(title, values)];
  return sorted.length > 2 && widestGap(log) < widestGap(linear) ? log : linear;
}

/** Cell k is centred on the value k. `reversed` puts the first at the top. */
export function cellAxis(title: string, names: readonly string[], { reversed = false } = {}): Axis {
  const forward = (value: number): number => (value + 0.5) / names.length;
  return {
    title,
    cells: true,
    share: reversed ? (value) => 1 - forward(value) : forward,
    ticks: () => names.map((text, value) => ({ value, text })),
  };
}

/** The ends of the cells whose centres are `shares`. */
export function bordersOf(shares: readonly number[]): number[] {
  const last = shares.length - 1;
  const reach = (a: number, b: number): number => (shares[b] - shares[a]) / 2 || 0.05;
  const middles = shares.slice(1).map((share, k) => (shares[k] + share) / 2);
  return [shares[0] - reach(0, 1), ...middles, shares[last] + reach(last - 1, last)];
}
