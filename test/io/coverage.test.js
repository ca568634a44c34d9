import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { toRows } from "../../src/index.ts";
import { readCoverage } from "../../src/io/index.ts";
import { bismarkLines, simulateGenome } from "../support/coverage.js";
import { expectRefusal } from "../support/expect.js";
import { range } from "../support/plain.js";

const lines = (...rows) => `${rows.join("\n").replaceAll(" ", "\t")}\n`;
const sitesOf = ({ sites: { chromosomes, positions, counts, reads } }) =>
  chromosomes.map((chromosome, i) => [chromosome, positions[i], ...toRows(counts)[i], ...toRows(reads)[i]]);
const bed = (start, name, score, strand, rest) =>
  `chr1 ${start} ${start + 1} ${name} ${score} ${strand} ${start} ${start + 1} 0,0,0 ${rest}`;

const BISMARK = lines("chr1 101 101 75 6 2", "chr1 205 205 20 1 4");
const METHYLKIT = lines(
  "chrBase chr base strand coverage freqC freqT",
  "chr1.205 chr1 205 F 5 20.00 80.00",
  "chr1.102 chr1 102 R 3 66.67 33.33",
  "chr1.101 chr1 101 F 5 80.00 20.00",
);
const track = (words) => `track type="bedGraph" description="sample ${words} methylation levels"\n`;

// Each holds the same two CpGs, whose C is base 101 and 205 counted from 1, as its tool's manual lays them out.
describe.each([
  ["Bismark coverage", "as it is", BISMARK],
  ["Bismark coverage", "with --merge_CpG", lines("chr1 101 102 75.000000 6 2", "chr1 205 206 20.000000 1 4")],
  ["bedGraph with counts", "from Bismark with --zero_based", lines("chr1 100 101 75 6 2", "chr1 204 205 20 1 4")],
  [
    "Bismark cytosine report",
    "with other contexts",
    lines(
      "chr1 90 + 9 9 CHH CAA",
      "chr1 101 + 4 1 CG CGA",
      "chr1 102 - 2 1 CG CGT",
      "chr1 150 + 0 0 CG CGA",
      "chr1 160 - 3 3 CHG CAG",
      "chr1 206 - 1 4 CG CGG",
    ),
  ],
  ["MethylDackel bedGraph", "as it is", track("CpG") + lines("chr1 100 101 75 6 2", "chr1 204 205 20 1 4")],
  [
    "MethylDackel bedGraph",
    "with --mergeContext",
    track("CpG merged") + lines("chr1 100 102 75 6 2", "chr1 204 206 20 1 4"),
  ],
  [
    "bedMethyl from modkit",
    "with 5hmC and other motifs",
    lines(
      bed(100, "h", 5, "+", "5 20.00 1 0 4 2 3 1 0"),
      bed(100, "m", 5, "+", "5 80.00 4 0 1 2 3 1 0"),
      bed(101, "m", 3, "-", "3 66.67 2 1 0 0 0 0 0"),
      bed(150, "m,CHH,0", 7, "+", "7 0.00 0 7 0 0 0 0 0"),
      bed(204, "m,CG,0", 5, ".", "5 20.00 1 4 0 0 9 0 0"),
    ),
  ],
  [
    "bedMethyl from modbam2bed",
    "with --extended",
    lines(
      bed(100, "5mC", 500, "+", "10 80.00 1 4 3"),
      bed(101, "5mC", 1000, "-", "3 66.67 1 2 0"),
      bed(150, "5mC", 0, "+", "2 nan 0 0 2"),
      bed(204, "5mC", 833, "+", "6 20.00 4 1 1"),
    ),
  ],
  [
    "bedMethyl",
    "from modbam2bed, whose coverage counts filtered calls",
    lines(bed(100, "5mC", 800, "+", "10 75.00"), bed(205, "5mC", 833, "-", "6 20.00")),
  ],
  ["bedMethyl", "from ENCODE", lines(bed(100, ".", 8, "+", "8 75"), bed(205, ".", 5, "-", "5 20"))],
  ["methylKit text", "in any order", METHYLKIT],
  ["methylKit text", "quoted by R", METHYLKIT.replace(/[a-zA-Z]\S*/g, '"$&"')],
])("%s, %s", (format, _, text) => {
  test.each([
    ["text", text],
    ["gzip in two members", Buffer.concat([gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))])],
    ["Windows text", `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["spaces, with no last newline", text.replaceAll("\t", " ").trimEnd()],
  ])("reads from %s", (_, content) => {
    const read = readCoverage([content]);
    expect([read.formats, read.warnings]).toEqual([[format], []]);
    expect(sitesOf(read)).toEqual([
      ["chr1", 101, 6, 8],
      ["chr1", 205, 1, 5],
    ]);
  });
});

describe("joining", () => {
  test("matches sites by chromosome and position, in whatever order they come", () => {
    const a = lines("chr10 7 7 50 1 1", "chr2 70000 70000 0 0 300", "chr2 5 5 100 3 0");
    const b = lines("chr2 5 5 25 1 3", "chr10 2e+08 2e+08 100 70000 0", "chr2 65536 65536 0 0 1");
    const read = readCoverage([a, b], ["a", "b"]);
    expect(sitesOf(read)).toEqual([
      ["chr2", 5, 3, 1, 3, 4],
      ["chr2", 65536, 0, 0, 0, 1],
      ["chr2", 70000, 0, 0, 300, 0],
      ["chr10", 7, 1, 0, 2, 0],
      ["chr10", 2e8, 0, 70000, 0, 70000],
    ]);
    expect(read.sites.counts.colNames).toEqual(["a", "b"]);
  });

  test("gives back a simulated genome, from files of many pieces", () => {
    const { input } = simulateGenome(["chr1", "chrX"], { islands: 50, sizes: [1, 1] }, 1);
    const files = [bismarkLines(input, 0).join(""), gzipSync(bismarkLines(input, 1).reverse().join(""))];
    const { chromosomes, positions, counts, reads } = readCoverage(files).sites;
    const covered = (rows) => rows.filter((_, i) => input.reads[i].some(Boolean));
    expect([chromosomes, [...positions], toRows(counts), toRows(reads)].map(String)).toEqual(
      [input.chromosomes, input.positions, input.counts, input.reads].map((rows) => String(covered(rows))),
    );
  });

  test.each([
    ["counts in other columns", [lines("chr1 1 1 75 6 8", "chr1 5 5 20 1 5")], "do not match its counts"],
    ["a lost chromosome", [BISMARK + BISMARK.replaceAll("chr1", "chr2"), BISMARK], "files[1] has no reads on chr2"],
    ["strands in only one file", [METHYLKIT, BISMARK], "gives no strands"],
    ["every cytosine", [lines(...range(5).map((i) => bed(i, "m", 1, "+", "1 0.00 0 1 0 0 0 0 0")))], "outside CpGs"],
  ])("warns of %s", (_, files, words) => {
    expect(readCoverage(files).warnings).toEqual([expect.stringContaining(words)]);
  });
});

test.each([
  ["no common chromosome", BISMARK.replaceAll("chr1", "1"), "one has chr1 and the other 1"],
  ["a cut gzip file", gzipSync(BISMARK).subarray(0, 30), "cut short"],
  ["a cut line", BISMARK.slice(0, -6), "Line 2 has 4 columns"],
  ["a cut number", `${BISMARK}chr1\t300\t300\t10\t2\t1`, "Line 3 is cut short"],
  ["counts above reads", lines(bed(100, "m", 5, "+", "5 80.00 6 0 0 0 0 0 0")), "6 methylated reads out of 5"],
  ["a percentage above 100", METHYLKIT.replace("20.00", "120.00"), '"120.00" in column 6'],
  ["a negative count", `${BISMARK}chr1 300 300 0 -1 4\n`, 'Line 3 has "-1" in column 5'],
  ["another context", track("CHG") + BISMARK, "methylation in CHG"],
  ["a bedGraph with no counts", lines("chr1 100 101 75"), "not a coverage file in a known format"],
  ["commas", BISMARK.replaceAll("\t", ","), "tabs or spaces"],
  ["UTF-16", Buffer.from(BISMARK, "utf16le"), "UTF-16"],
  ["bzip2", "BZh91AY&SY", "bzip2"],
  ["nothing", "", "no sites"],
])("%s is refused", (_, content, words) => expectRefusal(() => readCoverage([BISMARK, content]), "files[1]", words));
