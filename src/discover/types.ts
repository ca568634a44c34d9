// The shapes that every `discover` returns.

/** What every finding has, beside the fields that say what was found. */
export interface Evidence {
  /** Its size, unshrunk and in the data's own units. */
  estimate: number;
  standardError: number;
  pValue: number;
  /** The least false discovery rate at which it is reported. */
  qValue: number;
}

/** A finding before it is weighed against the others. */
export type Candidate<Finding extends Evidence> = Omit<Finding, "qValue">;

export interface Findings<Finding extends Evidence = Evidence> {
  findings: Finding[];
  /** The largest `qValue` that was let through. */
  fdr: number;
  /** The number of hypotheses that were searched. */
  tested: number;
  /** Whatever was left out, transformed or doubtful. */
  warnings: string[];
}

export interface Discovery<Finding extends Evidence, Fit> extends Findings<Finding> {
  /** An ordinary fit that holds the findings alone, unshrunk. */
  fit: Fit;
}
