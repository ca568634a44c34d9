// A coverage file's bytes, piece by piece → its track.
import { describe, InputError } from "../../core/errors.js";
import { markedEncoding } from "../text.js";
import { type Call, type Format, recognize } from "./formats.js";
import { Line, NEWLINE } from "./line.js";
import { type TileFilter, Track } from "./track.js";

/** Far longer than any line of a coverage file. */
const LONGEST_LINE = 2 ** 16;
/** The bytes that show an encoding, or a compression other than gzip. */
const HEAD = 512;
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** MethylDackel rounds its percentages down to whole numbers. */
const STATED_SLACK = 0.0101;
/** A fifth of all cytosines follow another on their strand. Of those in CpGs none can, but for variants and errors. */
const ADJACENT = 0.05;
const UNKNOWN =
  "It is not a coverage file in a known format: Bismark's coverage or cytosine report, MethylDackel's bedGraph, " +
  "bedMethyl, or methylKit's text, with tabs or spaces between the columns.";

export interface Sample {
  name: string;
  format: string;
  track: Track;
  /** Whether the file gives strands, so that the two of each CpG were merged. */
  stranded: boolean;
  /** Whether most lines state a percentage that their counts do not give. */
  inconsistent: boolean;
  /** Whether it has many cytosines that are not in a CpG, though its format cannot mark them. */
  otherContexts: boolean;
}

function joined(head: Uint8Array, tail: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(head.length + tail.length);
  bytes.set(head);
  bytes.set(tail, head.length);
  return bytes;
}

export class CoverageParser {
  /** Known from the first line of data on. */
  format: Format | undefined;
  firstChromosome: string | undefined;
  private readonly track: Track;
  private readonly line = new Line();
  private readonly call: Call = { position: 0, strand: "", methylated: 0, reads: 0, stated: Number.NaN };
  /** The start of a line that the next piece goes on with. */
  private rest: Uint8Array = new Uint8Array();
  private chromosome = "";
  private columns = 0;
  private tracked = false;
  private stranded = false;
  private disagreeing = 0;
  /** The last position on the forward strand, the calls there, and those of them that directly follow another. */
  private readonly forward = { position: -1, calls: 0, adjacent: 0 };

  constructor(keeps?: TileFilter) {
    this.track = new Track(keeps);
  }

  push(piece: Uint8Array): void {
    // One class of array keeps the loops monomorphic, where Node's pieces are of a subclass.
    const bytes = new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
    if (this.line.number + this.rest.length === 0 && markedEncoding(bytes.subarray(0, HEAD))?.startsWith("utf-16")) {
      throw new InputError("The file is in UTF-16. Save it in UTF-8.");
    }
    const [first, end] = [bytes.indexOf(NEWLINE) + 1, bytes.lastIndexOf(NEWLINE) + 1];
    if (first > 0) {
      this.readLines(joined(this.rest, bytes.subarray(0, first)));
      this.readLines(bytes.subarray(first, end));
    }
    this.rest = first > 0 ? bytes.slice(end) : joined(this.rest, bytes);
    if (this.rest.length > LONGEST_LINE) throw new InputError(UNKNOWN);
  }

  /** To be called after the last piece. */
  finish(name: string): Sample {
    const { track, line, disagreeing } = this;
    this.readLines(joined(this.rest, [NEWLINE]));
    // A last line with no newline may have lost digits, which only its percentage can show.
    if (disagreeing === 0 && this.disagreeing > 0) throw line.fault("is cut short, and so the file is");
    track.close();
    if (!this.format) throw new InputError("The file has no sites.");
    if (track.sizes.size === 0) throw new InputError("The file has no reads of methylation in a CpG.");
    const inconsistent = this.disagreeing > line.number / 2;
    const otherContexts = this.forward.adjacent > ADJACENT * this.forward.calls;
    return { name, format: this.format.name, track, stranded: this.stranded, inconsistent, otherContexts };
  }

  private readLines(bytes: Uint8Array): void {
    const { line } = this;
    const marked = line.number === 0 && BYTE_ORDER_MARK.every((byte, k) => bytes[k] === byte);
    for (let at = marked ? BYTE_ORDER_MARK.length : 0; at < bytes.length; ) {
      at = line.split(bytes, at);
      if (line.fields === 0) continue;
      if (this.format && line.fields === this.columns) this.readSite(this.format);
      else this.readUnexpected();
    }
  }

  /** A heading, the first line of data, or a fault. */
  private readUnexpected(): void {
    const { line } = this;
    const start = line.text(0);
    if (start === "track") {
      const words = Array.from({ length: line.fields }, (_, k) => line.text(k)).join(" ");
      const [, context] = / (CH[GH]) (merged )?methylation/.exec(words) ?? [];
      if (context) throw new InputError(`It holds methylation in ${context}. Give the file for CpG.`);
      this.tracked = true;
    }
    if (/^(#|track$|browser$)/.test(start)) return;
    if (this.format) {
      const hint = line.fields < this.columns ? ". The file may be cut short" : "";
      throw line.fault(`has ${line.fields} columns, where the lines before have ${this.columns}${hint}`);
    }
    this.format = recognize(line, this.tracked);
    this.columns = line.fields;
    if (this.format) this.readSite(this.format);
    else if (line.number > 1 || !/^chr(om|omosome|Base)?$/i.test(start)) {
      throw new InputError(`${UNKNOWN} Line ${line.number} has ${line.fields}, and begins ${describe(start)}.`);
    }
  }

  private readSite(format: Format): void {
    const { line, call } = this;
    const field = format.chromosome ?? 0;
    if (!line.is(field, this.chromosome)) {
      this.chromosome = line.text(field);
      this.firstChromosome ??= this.chromosome;
    }
    if (!format.read(line, call)) return;
    const { position, strand, methylated, reads, stated } = call;
    if (methylated > reads) throw line.fault(`has ${methylated} methylated reads out of ${reads}`);
    if (reads === 0) return;
    if (Math.abs(stated * reads - methylated) > STATED_SLACK * reads) this.disagreeing++;
    if (strand !== "") this.stranded = true;
    if (strand === "+") {
      const { forward } = this;
      forward.calls++;
      if (position === forward.position + 1) forward.adjacent++;
      forward.position = position;
    }
    // A CpG's cytosine on the reverse strand lies opposite its G.
    const site = strand === "-" ? position - 1 : position;
    if (site < 1) throw line.fault("lies before the start of its chromosome");
    this.track.add(this.chromosome, site, methylated, reads);
  }
}
