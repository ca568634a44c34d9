// The formats of coverage files, and how each is known by its first line. Columns count from 0 here.
import type { Line } from "./line.js";

/** What a line says of a cytosine. */
export interface Call {
  /** Counted from 1. */
  position: number;
  /** "" where the file does not give it. */
  strand: "+" | "-" | "";
  methylated: number;
  reads: number;
  /** The share that the line states beside its counts, or NaN. */
  stated: number;
}

export interface Format {
  name: string;
  /** Fills in `call`. False for a line that is not about methylation in a CpG. */
  read(line: Line, call: Call): boolean;
  /** The column of the chromosome, if it is not the first. */
  chromosome?: number;
}

const [POSITION, COUNT] = ["a position", "a count of reads"];

function strandOf(line: Line, field: number): Call["strand"] {
  if (line.is(field, "+") || line.is(field, "F")) return "+";
  return line.is(field, "-") || line.is(field, "R") ? "-" : "";
}

/** Chromosome, start, end, percentage, methylated, unmethylated. */
const sixColumns = (name: string, origin: 0 | 1): Format => ({
  name,
  read(line, call) {
    call.position = line.whole(1, POSITION) + 1 - origin;
    call.methylated = line.whole(4, COUNT);
    call.reads = call.methylated + line.whole(5, COUNT);
    call.stated = call.reads > 0 ? line.share(3) : Number.NaN;
    return true;
  },
});

/** Chromosome, position, strand, methylated, unmethylated, context, trinucleotide. */
const cytosineReport: Format = {
  name: "Bismark cytosine report",
  read(line, call) {
    if (!line.is(5, "CG")) return false;
    call.position = line.whole(1, POSITION);
    call.strand = strandOf(line, 2);
    call.methylated = line.whole(3, COUNT);
    call.reads = call.methylated + line.whole(4, COUNT);
    return true;
  },
};

/** chrBase, chr, base, strand, coverage, freqC, freqT. */
const methylKit: Format = {
  name: "methylKit text",
  chromosome: 1,
  read(line, call) {
    call.position = line.whole(2, POSITION);
    call.strand = strandOf(line, 3);
    call.reads = line.whole(4, COUNT);
    call.methylated = call.reads > 0 ? Math.round(call.reads * line.share(5)) : 0;
    return true;
  },
};

/** Nine columns of BED, whose name is the modification, then the coverage, the percentage and a dialect's own. */
const bedMethyl = (name: string, count: Format["read"]): Format => ({
  name,
  read(line, call) {
    call.position = line.whole(1, POSITION) + 1;
    call.strand = strandOf(line, 5);
    return count(line, call);
  },
});

/** "m" is 5mC and "C" any modified cytosine. A motif follows when several were asked for. */
const MODKIT_NAMES = ["m", "C", "m,CG,0", "C,CG,0"];
/** The other modifications of modbam2bed. */
const OTHER_BASES = /^(5(hm|f|ca)[CU]|4mC|6mA|[58]oxoG|Xao|mod[AGTU])$/;

/** Its coverage counts the valid calls alone, and the modified ones come next. */
const modkit = bedMethyl("bedMethyl from modkit", (line, call) => {
  if (!MODKIT_NAMES.some((name) => line.is(3, name))) return false;
  call.reads = line.whole(9, COUNT);
  call.methylated = line.whole(11, COUNT);
  return true;
});

const isOtherBase = (line: Line): boolean => !line.is(3, "5mC") && OTHER_BASES.test(line.text(3));

/** Its coverage counts filtered calls and deletions too. Then come the canonical, modified and filtered calls. */
const modbam2bed = bedMethyl("bedMethyl from modbam2bed", (line, call) => {
  if (isOtherBase(line)) return false;
  call.methylated = line.whole(12, COUNT);
  call.reads = call.methylated + line.whole(11, COUNT);
  return true;
});

/** With no columns of counts. The score of modbam2bed is the thousandths of its coverage that were called. */
const plainBedMethyl = bedMethyl("bedMethyl", (line, call) => {
  if (isOtherBase(line)) return false;
  call.reads = Math.round(line.whole(9, COUNT) * (line.is(3, "5mC") ? line.value(4) / 1000 : 1));
  call.methylated = call.reads > 0 ? Math.round(call.reads * line.share(10)) : 0;
  return true;
});

/**
 * Bismark counts from 1, and its end is its start. With --merge_CpG its end is the G, and its percentage has six
 * decimals. Every other such file is half-open and counts from 0: MethylDackel's, and Bismark's with --zero_based.
 */
function sixColumnFormat(line: Line, tracked: boolean): Format | undefined {
  const width = line.value(2) - line.value(1);
  if (width === 0 || (width === 1 && !tracked && /\.\d{6}$/.test(line.text(3))))
    return sixColumns("Bismark coverage", 1);
  return width === 1 || width === 2
    ? sixColumns(tracked ? "MethylDackel bedGraph" : "bedGraph with counts", 0)
    : undefined;
}

/** The format that a first line of data shows, if any. `tracked` says that a "track" line came before it. */
export function recognize(line: Line, tracked: boolean): Format | undefined {
  const { fields } = line;
  const areNumbers = (...columns: number[]): boolean =>
    columns.every((k) => k < fields && !Number.isNaN(line.value(k)));
  if (fields === 6 && areNumbers(1, 2, 4, 5)) return sixColumnFormat(line, tracked);
  if ((fields === 6 || fields === 7) && areNumbers(1, 3, 4) && /^C(G|HG|HH)$/.test(line.text(5))) return cytosineReport;
  if (fields === 7 && areNumbers(2, 4) && /^[FR+*.-]$/.test(line.text(3))) return methylKit;
  if (!areNumbers(1, 2, 9) || fields < 11 || !/^[+.-]$/.test(line.text(5))) return undefined;
  if (!areNumbers(11, 12, 13)) return plainBedMethyl;
  return fields >= 18 ? modkit : modbam2bed;
}
