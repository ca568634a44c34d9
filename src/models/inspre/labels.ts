// From a cell's label to the gene that was targeted in it.

/** The aim of a cell in which two genes were targeted. */
export const DOUBLE = Symbol("two targets");

/** A gene or the controls' label; null for a cell without a label; undefined for a guide that was not listed. */
export type Aim = string | typeof DOUBLE | null | undefined;

/** Words for the idle guide of a pair, beside the controls' own label. */
const IDLE = /^(ctrl|control)$/i;

/**
 * Reads labels such as `A+B`, `A_B` and `A+ctrl`. An underscore may also be part of a guide's name, so it joins a pair
 * only where both sides are idle or among the `known` genes.
 */
function labelReader(control: string, known: ReadonlySet<string>): (label: string) => Aim {
  const isIdle = (part: string): boolean => part === control || IDLE.test(part);
  const halves = (label: string): string[] | undefined =>
    Array.from(label.matchAll(/_/g), ({ index }) => [label.slice(0, index), label.slice(index + 1)]).find((parts) =>
      parts.every((part) => isIdle(part) || known.has(part)),
    );
  return (label) => {
    const parts = label.includes("+") ? label.split("+").map((part) => part.trim()) : halves(label);
    if (!parts || parts.includes("")) return label;
    const [gene = control, other] = new Set(parts.filter((part) => !isIdle(part)));
    return other === undefined ? gene : DOUBLE;
  };
}

/** The aim of each distinct label, by the caller's `guides` if there are any. */
export function aimsOf(
  labels: ReadonlySet<string>,
  colNames: readonly string[],
  control: string,
  guides: ReadonlyMap<string, string> | undefined,
): Map<string, Aim> {
  const measured = new Set(colNames);
  const read = labelReader(control, new Set([...measured, ...(guides?.values() ?? labels)]));
  const aimOf = (label: string): Aim => {
    const named = guides && label !== control ? guides.get(label) : label;
    return named === undefined || named === control || measured.has(named) ? named : read(named);
  };
  return new Map(Array.from(labels, (label) => [label, aimOf(label)]));
}
