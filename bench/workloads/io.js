import { readTable } from "sparsefit/io";
import { range } from "../../test/support/plain.js";
import { sampler } from "../../test/support/samples.js";

const COLUMNS = 100;

/** About `size` bytes of CSV, with a name for each row and five significant digits in each cell. */
function csv(seed, size) {
  const { vector } = sampler(seed);
  const bodies = range(997).map(() =>
    vector(COLUMNS)
      .map((value) => value.toPrecision(5))
      .join(),
  );
  const bytes = Buffer.allocUnsafe(size + 20 * COLUMNS);
  let length = bytes.write(`name,${range(COLUMNS).map((j) => `x${j}`)}\n`);
  for (let i = 0; length < size; i++) length += bytes.write(`observation-${i},${bodies[i % bodies.length]}\n`, length);
  return bytes.subarray(0, length);
}

export const budgets = [
  {
    name: "scale-io",
    megabytes: 600,
    input: (seed) => csv(seed, 200e6),
    run: readTable,
    note: ({ rows, cols }) => `200 MB of CSV, ${rows} × ${cols}`,
  },
];

export const growth = [
  { name: "growth-io", axis: "rows of a CSV", input: (seed, factor) => csv(seed, 10e6 * factor), run: readTable },
];
