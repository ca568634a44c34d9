import { exact, exactDot, exactlyCentered, exactSum } from "../exact.js";
import { transpose } from "../plain.js";

/** tr(ΩSΩS) − tr(ΩΛ) + λ‖Ω‖₁ at a fit's terms, with nothing rounded. */
export function exactObjective({ x, y, lambda }, { terms }) {
  const n = y.length;
  const columns = transpose(x).map(exactlyCentered);
  const response = exactlyCentered(y);
  const s = columns.map((a) => columns.map((b) => exactDot(a, b).over(n)));
  const moment = (i, j) =>
    exactSum(response.map((value, r) => value.times(columns[i][r]).times(columns[j][r]))).over(n);
  const overlap = (a, b) => s[a.i][b.i].times(s[a.j][b.j]).plus(s[a.i][b.j].times(s[a.j][b.i])).over(2);
  const parts = terms.map((a) =>
    exactSum(terms.map((b) => overlap(a, b).times(b.coefficient)))
      .minus(moment(a.i, a.j))
      .times(a.coefficient)
      .plus(exact(lambda).times(Math.abs(a.coefficient))),
  );
  return exactSum(parts).toNumber();
}
