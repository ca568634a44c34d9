// Which columns play which part: a first guess, and the user's changes to it.
import type { Role } from "../model.js";
import type { Column } from "../protocol.js";
import { type Plan, possibleRoles, type State } from "./state.js";

/** The columns that a role can take. */
export function candidates({ columns }: Plan, { reads, guess }: Role): Column[] {
  if (guess === "targets") return columns.filter(({ levels }) => levels.length > 0);
  return columns.filter(
    ({ holds, dated }) => holds === "numbers" || holds === reads || reads === "labels" || (reads === "dates" && dated),
  );
}

/** Positions come first or are dates, targets name genes, and responses come last. */
function guessed({ columns }: Plan, { guess, takes, reads }: Role, free: readonly Column[]): Column[] {
  const variables = free.filter(({ naming }) => !naming);
  if (guess instanceof RegExp)
    return free.filter(({ name }) => guess.test(name)).slice(0, takes === "instead" ? undefined : 1);
  if (guess === "targets") return free.toSorted((a, b) => b.namesColumns - a.namesColumns).slice(0, 1);
  if (guess === "positions") {
    const dates = free.filter(({ dated }) => dated && reads === "dates");
    const named = variables.filter(({ name }) => /^pos(ition)?$/i.test(name));
    const first = variables.slice(0, 1).filter(({ rising }) => rising);
    // Such as 20240131 come after plain dates, and a lone column of numbers is the values.
    const numeric = columns.filter(({ holds }) => holds === "numbers").length > 1 ? [...dates, ...named, ...first] : [];
    return [...dates.filter(({ holds }) => holds !== "numbers"), ...numeric].slice(0, 1);
  }
  return takes === "rest" ? variables : takes === "optional" ? [] : variables.slice(-1);
}

/** Roles with a guess of their own go first, and the rest last. */
const turnOf = ({ guess, takes }: Role): number => (guess instanceof RegExp ? 0 : guess ? 1 : takes === "rest" ? 3 : 2);

/** Guesses for every role that has not been offered before. A role that needs a column and has none gets another try. */
export function guessShares(state: State, plan: Plan): void {
  const roles = possibleRoles(state).toSorted((a, b) => turnOf(a) - turnOf(b));
  const { shares } = plan;
  for (const role of roles) {
    const { option, takes } = role;
    if (shares[option] && (shares[option].length > 0 || takes !== "one")) continue;
    const rivals = roles.filter((other) => turnOf(other) <= turnOf(role));
    const taken = new Set(rivals.flatMap((other) => shares[other.option] ?? []));
    const free = candidates(plan, role).filter(({ name }) => !taken.has(name));
    assign(
      state,
      plan,
      option,
      state.source.example?.columns?.[option] ?? guessed(plan, role, free).map(({ name }) => name),
    );
  }
}

/** Gives `names` to one role. They leave the others, and what that role gave up joins the rest. */
export function assign(state: State, plan: Plan, option: string, names: readonly string[]): void {
  const [wanted, before] = [new Set(names), new Set(plan.shares[option])];
  for (const role of possibleRoles(state).filter((each) => each.option === option || plan.shares[each.option])) {
    const held = new Set(plan.shares[role.option]);
    const keeps = ({ name, naming }: Column): boolean =>
      role.option === option
        ? wanted.has(name)
        : !wanted.has(name) && (held.has(name) || (role.takes === "rest" && before.has(name) && !naming));
    plan.shares[role.option] = candidates(plan, role)
      .filter(keeps)
      .map(({ name }) => name);
  }
}

export function targetLevels({ columns, shares }: Plan): string[] {
  return columns.find(({ name }) => name === shares.targets?.[0])?.levels ?? [];
}

/** The label of the control cells. */
export function controlOf(plan: Plan): string | undefined {
  const levels = targetLevels(plan);
  const looksLike = (level: string): boolean => /control|ctrl|non.?target|^ntc?$/i.test(level);
  return levels.find((level) => level === plan.control) ?? levels.find(looksLike) ?? levels[0];
}

/** The samples' names: of the coverage files, or of the columns that hold values or counts. */
export function samplesOf({ samples, shares }: Plan): readonly string[] {
  return samples?.map(({ name }) => name) ?? (shares.counts?.length > 0 ? shares.counts : shares.y);
}

/** The name without its extensions and its replicate's number, as "tumour" is of "tumour_rep2.cov.gz". */
function stemOf(name: string): string {
  const bare = name.replace(/(\.(gz|cov|bismark|bed|bedgraph|bedmethyl|txt|tsv|csv))+$/i, "");
  return bare.replace(/[._ -]*(rep(licate)?[._ -]*)?\d+$/i, "") || bare;
}

/** Each sample's group: as typed, as a sample sheet has it, or by the names. Names that all share a stem tell nothing. */
export function groupsOf(plan: Plan): string[] {
  const names = samplesOf(plan);
  const stems = names.map(stemOf);
  const distinct = new Set(stems).size;
  const likely = distinct > 1 && distinct < names.length ? stems : names.length === 2 ? names : [];
  return names.map((name, k) => plan.groups.get(name) ?? plan.samples?.[k].group ?? likely[k] ?? "");
}
