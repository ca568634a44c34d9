// One line of a coverage file, split where it lies among the bytes. A genome has 10⁸ lines, so none becomes a string.
import { InputError } from "../../core/errors.js";
import { decoderFor } from "../text.js";

export const NEWLINE = 10;
/** Every byte up to the quote, which R puts around words, parts fields. */
const [QUOTE, POINT, ZERO] = [34, 46, 48];
/** More than any format has. Later fields are counted, and typed arrays drop them. */
const FIELDS = 20;
const LARGEST = 2 ** 31 - 1;

export class Line {
  /** Counted from 1. */
  number = 0;
  fields = 0;
  private bytes: Uint8Array = new Uint8Array();
  private readonly decoder = decoderFor("utf-8", {});
  private readonly starts = new Int32Array(FIELDS);
  private readonly ends = new Int32Array(FIELDS);
  /** NaN where a field is more than digits and a point. */
  private readonly values = new Float64Array(FIELDS);

  /** Splits at tabs, spaces and quotes, from `from` to the next newline, which must come. Returns the place after it. */
  split(bytes: Uint8Array, from: number): number {
    const { starts, ends, values } = this;
    let at = from;
    let fields = 0;
    for (let byte = bytes[at]; byte !== NEWLINE; ) {
      if (byte <= QUOTE) {
        byte = bytes[++at];
        continue;
      }
      starts[fields] = at;
      let value = 0;
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
      if (byte === POINT && at > starts[fields]) {
        let unit = 1;
        for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) {
          value = 10 * value + (byte - ZERO);
          unit *= 10;
        }
        value /= unit;
      }
      for (; byte > QUOTE; byte = bytes[++at]) value = Number.NaN;
      ends[fields] = at;
      values[fields++] = value;
    }
    this.bytes = bytes;
    this.fields = fields;
    this.number++;
    return at + 1;
  }

  text(field: number): string {
    return field < this.fields ? this.decoder.decode(this.bytes.subarray(this.starts[field], this.ends[field])) : "";
  }

  /** Whether a field is `word`, which is ASCII. */
  is(field: number, word: string): boolean {
    const start = this.starts[field];
    if (field >= this.fields || this.ends[field] - start !== word.length) return false;
    for (let k = 0; k < word.length; k++) if (this.bytes[start + k] !== word.charCodeAt(k)) return false;
    return true;
  }

  /** NaN if the field is no number. R writes 100000 as 1e+05. */
  value(field: number): number {
    const value = this.values[field];
    return Number.isNaN(value) ? Number(this.text(field)) : value;
  }

  whole(field: number, meaning: string): number {
    const value = this.value(field);
    if (value >= 0 && value <= LARGEST && Number.isInteger(value)) return value;
    throw this.fault(
      `has "${this.text(field)}" in column ${field + 1}, where ${meaning} must be a whole number from 0`,
    );
  }

  /** A percentage, as a share. */
  share(field: number): number {
    const value = this.value(field);
    if (value >= 0 && value <= 100) return value / 100;
    const found = `has "${this.text(field)}" in column ${field + 1}`;
    throw this.fault(`${found}, where the percentage of reads that are methylated must be from 0 to 100`);
  }

  /** `complaint` completes "Line 7 …". */
  fault(complaint: string): InputError {
    return new InputError(`Line ${this.number} ${complaint}.`);
  }
}
