// Coverage files that are held in memory → the data of `jade.discover`.

import { strToU8 } from "fflate";
import { InputError, mismatch } from "../../core/errors.js";
import { type Matrix, withNames } from "../../core/matrix.js";
import { list, text } from "../../core/rules.js";
import { requireCount } from "../../core/shapes.js";
import { joinSites } from "../../models/jade/discover/genome.js";
import { type Content, pieces, toBytes } from "../bytes.js";
import { doubtsOf, requireCommonChromosome, tileReader, tilesOf } from "./join.js";
import { CoverageParser, type Sample } from "./parser.js";

export interface Coverage {
  /** The CpGs at which any sample has reads, in order. Positions count from 1, and each matrix is sites × samples. */
  sites: { chromosomes: string[]; positions: Float64Array; counts: Matrix; reads: Matrix };
  /** What each file was taken for. */
  formats: string[];
  warnings: string[];
}

function readSample(name: string, content: Content): Sample {
  try {
    const parser = new CoverageParser();
    const bytes = typeof content === "string" ? strToU8(content) : toBytes(content);
    for (const piece of pieces(bytes)) parser.push(piece);
    return parser.finish(name);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/**
 * Reads a methylation coverage file for each sample, as text or as bytes that may be gzipped, and joins them.
 * `names` are the samples', for the matrices' columns and for messages.
 */
export function readCoverage(files: readonly Content[], names?: readonly string[]): Coverage {
  if (!Array.isArray(files) || files.length === 0) throw mismatch("files", "an array of one or more files", files);
  const given = names && list(text()).check(names, "names");
  if (given) requireCount("names", given.length, files.length, "files");
  const samples = files.map((content, k) => readSample(given?.[k] ?? `files[${k}]`, content));
  for (const sample of samples) requireCommonChromosome(samples[0], sample);
  const tiles = tilesOf(samples);
  const parts = tiles.map(tileReader(samples));
  const { positions, values, reads = values } = joinSites(parts);
  return {
    sites: {
      chromosomes: tiles.flatMap(({ chromosome }, k) => new Array<string>(parts[k].positions.length).fill(chromosome)),
      positions,
      counts: withNames(values, undefined, given),
      reads: withNames(reads, undefined, given),
    },
    formats: samples.map(({ format }) => format),
    warnings: doubtsOf(samples),
  };
}
