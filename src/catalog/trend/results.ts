import { isObject } from "../../core/convert.js";
import { columnTable, EVIDENCE, headedBy, isNumber, isVector, type Kind, optional, tableOf } from "../../io/kind.js";
import type { ResultTable } from "../../io/table/write.js";
import { positionWriter } from "../../models/trend/days.js";
import type { Discovery, Fit } from "../../models/trend/types.js";

/** A column of values beside their positions, which are dates if the fit's were. */
export function curveTable(fit: Fit, positions: ArrayLike<number>, values: ArrayLike<number>): ResultTable {
  return headedBy("position", Array.from(positions, positionWriter(fit)), columnTable("fitted", values));
}

function changeTable({ findings, fit }: Discovery): ResultTable {
  const write = positionWriter(fit);
  const written = findings.map((finding) => ({
    ...finding,
    position: write(finding.position),
    earliest: write(finding.earliest),
    latest: write(finding.latest),
  }));
  return tableOf(written, "position", "earliest", "latest", ...EVIDENCE);
}

export const results: Kind<Fit, Discovery> = {
  penalties: ["lambda"],
  fields: {
    fitted: isVector,
    positions: isVector,
    order: isNumber,
    knots: isVector,
    knotPositions: isVector,
    family: optional((name) => name === "poisson" || name === "binomial"),
    link: optional(isVector),
  },
  sizes: (fit) => [
    [fit.fitted.length, fit.positions.length, fit.family ? (fit.link?.length ?? 0) : fit.fitted.length],
    [fit.knots.length, fit.knotPositions.length],
  ],
  table: (fit) => curveTable(fit, fit.positions, fit.fitted),
  discovery: {
    finding: { position: isNumber, earliest: isNumber, latest: isNumber },
    fields: { fit: isObject, autocorrelation: isNumber, outliers: isVector },
    table: changeTable,
  },
};
