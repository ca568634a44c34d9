// Warnings of options that were given and have no effect.

/** What the caller passed, before any default was filled in. */
type Given = Readonly<Record<string, unknown>>;

/** A warning for each of `names` that was given. `reason` completes "… has no effect". */
export function unused(given: Given, reason: string, ...names: string[]): string[] {
  return names
    .filter((name) => given[name] !== undefined)
    .map((name) => `The option ${name} has no effect ${reason}. Leave it out.`);
}

/** For any `path` or `tune`. */
export function unusedOnPath(given: Given): string[] {
  return [
    ...(given.warmStart === false ? unused(given, "without warm starts", "warmIterations") : []),
    ...(given.workers === 0 ? unused(given, "without workers", "workerUrl") : []),
  ];
}

/** For a `tune` by `criterion`, which has folds or not. */
export function unusedInTuning(given: Given, criterion: string, folded: boolean): string[] {
  const reason = `under the criterion "${criterion}", which has no folds`;
  if (!folded) return [...unusedOnPath(given), ...unused(given, reason, "folds", "rule", "seed")];
  const dealt = typeof given.folds === "object";
  return [...unusedOnPath(given), ...(dealt ? unused(given, "when each row's fold is given", "seed") : [])];
}
