// Dates as people spell them → ISO strings. A time with no zone is UTC, so that the machine's zone never matters.
import { utc } from "@date-fns/utc";
import { parse } from "date-fns/parse";
import { parseISO } from "date-fns/parseISO";
import { describe, InputError } from "../../core/errors.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** ISO strings, with null for a missing date. */
export type Dates = (string | null)[];

/** date-fns puts a year of two digits within 50 years of this one: from 1969 to 2068, as POSIX does. */
const REFERENCE = Date.UTC(2019, 0);

const TIME =
  /(?:T|,? +|:(?=\d\d:\d\d:))(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)? ?(?:Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";
const MONTH_NAME = new RegExp(`(${MONTH})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?`, "i");
/** A year that needs little else to show that it is one. */
const YEAR = "(?:1[6-9]|2[01])\\d\\d";
const COMPACT = new RegExp(`^${YEAR}\\d{4}$`);
const NUMERIC = /^\d\d?([./-]) ?\d\d?\1 ?(\d\d|\d{4})$/;

/** The spellings that have one meaning, each as its fields with spaces between, and as date-fns calls it. */
const SPELLINGS = [
  ["\\d{4} \\d\\d? \\d\\d?", "yyyy M d"],
  [`${YEAR} \\d\\d?`, "yyyy M"],
  [`${YEAR} M \\d\\d?`, "yyyy 'M' M"],
  [`\\d\\d? ${YEAR}`, "M yyyy"],
  ["\\d{4} Q [1-4]", "yyyy 'Q' Q"],
  ["Q [1-4] \\d{4}", "'Q' Q yyyy"],
  ["\\d{4} W \\d\\d", "RRRR 'W' II"],
  [`${MONTH} \\d\\d? \\d{4}`, "MMM d yyyy"],
  [`${MONTH} \\d\\d? \\d\\d`, "MMM d yy"],
  [`\\d\\d? ${MONTH} \\d{4}`, "d MMM yyyy"],
  [`\\d\\d? ${MONTH} \\d\\d`, "d MMM yy"],
  [`\\d{4} ${MONTH} \\d\\d?`, "yyyy MMM d"],
  [`${MONTH} ${YEAR}`, "MMM yyyy"],
  [`${YEAR} ${MONTH}`, "yyyy MMM"],
].map(([shape, pattern]) => [new RegExp(`^${shape}$`, "i"), pattern] as const);

function fieldsOf(day: string): string {
  const plain = day
    .replace(WEEKDAY, "")
    .replace(MONTH_NAME, "$1")
    .replace(/(\d)(?:st|nd|rd|th)\b/i, "$1");
  // 2024.5 is a number, and 2024,5 or Jan,2024 may be two cells.
  const isJoined = /[a-z]/i.test(plain) ? /^(?:[a-z\d ./-]|, )+$/i : /^\d+(?:[/-]\d+|([./-]) ?\d+\1 ?\d+)?$/;
  return isJoined.test(plain) ? (plain.toUpperCase().match(/[A-Z]+|\d+/g) ?? []).join(" ") : "";
}

function patternOf(day: string, fields: string, order: DateOrder): string | undefined {
  if (COMPACT.test(day)) return "yyyyMMdd";
  const year = NUMERIC.exec(day)?.[2].replace(/\d/g, "y");
  if (year) return { dmy: `d M ${year}`, mdy: `M d ${year}`, ymd: "yy M d" }[order];
  return SPELLINGS.find(([shape]) => shape.test(fields))?.[1];
}

function toDay(day: string, order: DateOrder): string | undefined {
  const fields = fieldsOf(day);
  const pattern = patternOf(day, fields, order);
  const date = pattern && parse(fields, pattern, REFERENCE, { in: utc });
  return date && !Number.isNaN(date.getTime()) ? date.toISOString().slice(0, 10) : undefined;
}

function atTime(day: string, [, hour, minute, second = "00", half, zone = "Z"]: RegExpExecArray): string | undefined {
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const date = parseISO(`${day}T${String(hours).padStart(2, "0")}:${minute}:${second}${zone}`);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** Reads a cell in one order, or gives undefined. Parsing a day is slow, and a long series has many rows on each. */
function dateReader(order: DateOrder): (cell: string) => string | undefined {
  let [spelt, day]: (string | undefined)[] = [];
  return (cell) => {
    const time = TIME.exec(cell);
    const next = cell.slice(0, time?.index);
    if (next !== spelt) [spelt, day] = [next, toDay(next, order)];
    return day && time ? atTime(day, time) : day;
  };
}

const ORDERS = ["dmy", "mdy", "ymd"] as const;
const LONGEST = 60;

/** Whether a cell is a date in some order. That includes 20240131, which is a number too. */
export function isDate(cell: string): boolean {
  return cell.length <= LONGEST && /\d\d/.test(cell) && ORDERS.some((order) => dateReader(order)(cell.trim()));
}

/** The orders that the cells leave open. Nobody writes the month first with points between. */
function possibleOrders(cells: readonly (string | null)[]): DateOrder[] {
  const numeric = cells.filter((cell) => cell !== null && /^\d\d?([./-]) ?\d\d?\1/.test(cell));
  return numeric.every((cell) => /^\d+\./.test(String(cell))) ? ["dmy"] : ["dmy", "mdy"];
}

/** Says where a cell is, such as 'Line 3, column "day"'. */
export type Place = (row: number) => string;

/** Every distinct way to read all the cells, of which there is at least one. A null cell is missing. */
export function readingsOf(cells: readonly (string | null)[], order: DateOrder | undefined, place: Place): Dates[] {
  const attempts = (order ? [order] : possibleOrders(cells)).map((each) => {
    const read = dateReader(each);
    const dates: Dates = [];
    for (const cell of cells) {
      const date = cell === null ? null : read(cell);
      if (date === undefined) break;
      dates.push(date);
    }
    return dates;
  });
  const [first, second] = attempts.filter(({ length }) => length === cells.length);
  if (first) return second?.some((date, row) => date !== first[row]) ? [first, second] : [first];
  const row = Math.max(...attempts.map(({ length }) => length));
  const fault = isDate(String(cells[row]))
    ? `is not a date in the order of ${order ? `"${order}"` : "the others"}. Check it, and the option dateOrder`
    : "is not a date, such as 2024-12-31";
  throw new InputError(`${place(row)}: ${describe(cells[row])} ${fault}.`);
}

/** The cells as dates. They are refused if day and month could be swapped throughout. */
export function toDates(cells: readonly (string | null)[], order: DateOrder | undefined, place: Place): Dates {
  const [dates, swapped] = readingsOf(cells, order, place);
  if (!swapped) return dates;
  const row = dates.findIndex((date, k) => date !== swapped[k]);
  throw new InputError(
    `${place(row)}: ${describe(cells[row])} may have the day or the month first. ` +
      'Set the option dateOrder to "dmy" or "mdy".',
  );
}
