// The options of whichever function reads the files. Each control changes the format, and then calls `changed`.
import type { Scalar } from "../model.js";
import type { Format } from "../protocol.js";
import { type Control, checkField, named, selectField, textField } from "./fields.js";
import type { State } from "./state.js";

export interface FormatFields {
  /** Those that a user may well look for, and those that only settle an ambiguous file. */
  main: HTMLElement[];
  rare: HTMLElement[];
}

export function formatFields({ source, parts, format }: State, changed: () => void): FormatFields {
  const values: Record<string, unknown> = format;
  const control = (option: keyof Format, label: string): Control<unknown> => ({
    option,
    label,
    value: values[option],
    change(value) {
      if (value === undefined) delete values[option];
      else values[option] = value;
      changed();
    },
  });
  const typed = (option: keyof Format, label: string, read: (text: string) => unknown = String): HTMLElement => {
    const { value, change } = control(option, label);
    return textField({
      option,
      label,
      value: String(value ?? ""),
      change: (text) => change(text ? read(text) : undefined),
    });
  };
  const chosen = (option: keyof Format, label: string, choices: [Scalar, string][], none = "Detect"): HTMLElement =>
    selectField(control(option, label), [[undefined, none], ...choices]);

  if (source.kind === "coverage") return { main: [], rare: [] };
  if (source.kind === "h5ad") {
    // A file that opens only with a layer cannot list its parts before it has one.
    const part = (option: "layer" | "geneColumn", label: string, none: string): HTMLElement =>
      parts?.[option] ? chosen(option, label, named(parts[option]), none) : typed(option, label);
    return {
      main: [],
      rare: [part("geneColumn", "The genes' names", "The index of var"), part("layer", "Expression", "X")],
    };
  }
  const transpose = control("transpose", "The variables are in rows");
  const spelling = [
    chosen("delimiter", "Delimiter", [
      [",", "Comma"],
      ["tab", "Tab"],
      [";", "Semicolon"],
      ["space", "Spaces"],
    ]),
    typed("encoding", "Encoding"),
  ];
  return {
    main: [
      ...(parts?.sheet ? [chosen("sheet", "Sheet", named(parts.sheet), "The first with numbers")] : []),
      checkField({ ...transpose, value: format.transpose === true, change: (on) => transpose.change(on || undefined) }),
    ],
    rare: [
      chosen("header", "First row", [
        [true, "Names"],
        [false, "Data"],
      ]),
      chosen("rowNames", "First column", [
        [true, "Names"],
        [false, "Data"],
      ]),
      chosen("decimal", "Decimal mark", [
        [".", "Point"],
        [",", "Comma"],
      ]),
      chosen("dateOrder", "Dates", [
        ["dmy", "Day, month, year"],
        ["mdy", "Month, day, year"],
        ["ymd", "Year, month, day"],
      ]),
      chosen("blankLines", "Blank lines", [
        ["skip", "Skip"],
        ["missing", "Missing values"],
      ]),
      typed("missing", "More words for a blank", (text) => text.split(",")),
      typed("skip", "Lines to skip at the top", Number),
      typed("skipAfterHeader", "Under the header", Number),
      typed("skipLast", "At the bottom", Number),
      ...(parts?.sheet ? [] : spelling),
    ],
  };
}
