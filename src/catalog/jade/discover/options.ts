// The flags of `jade discover` that the library lacks, or takes in another form.
import { mismatch } from "../../../core/errors.js";
import { list, text } from "../../../core/rules.js";
import type { Rule } from "../../../core/schema.js";
import { discoverOptions as libraryOptions } from "../../../models/jade/options.js";

/** Part `index` of `count`, from 1. */
export interface Share {
  index: number;
  count: number;
}

const MOST_SHARDS = 10_000;

const share: Rule<string, Share> = {
  forms: ["text"],
  check(value, name) {
    const [, index, count] = (/^(\d+)\/(\d+)$/.exec(String(value)) ?? []).map(Number);
    if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
    throw mismatch(name, `k/n, such as 2/8, with k from 1 to n and n at most ${MOST_SHARDS}`, value);
  },
};

export const discoverOptions = {
  ...libraryOptions,
  /** A group for each file, or for each column of a table. Groups are in the order in which they first appear. */
  groups: list(text()),
  /** A table with the columns file and group, in place of the files and `groups`. Its paths start from its own folder. */
  samples: text(),
  /** As k/n: search part k of n of the chromosomes, and save it with --out for sparsefit merge. */
  shard: share,
};
