// The distinct words of a column.
import { listed } from "../../core/listed.js";
import { isTruth, toName } from "./cells.js";

/** Numbers words in order of appearance. TRUE and true are one word, as are two encodings of one accent. */
export class Levels {
  readonly words: string[] = [];
  private readonly codes = new Map<string, number>();

  codeOf(cell: string): number {
    const word = toName(cell);
    const key = isTruth(word) ? word.toLowerCase() : word.normalize();
    const code = this.codes.get(key) ?? this.words.push(word) - 1;
    this.codes.set(key, code);
    return code;
  }

  /** A warning if two words look like one that was typed in two ways. In AA, Aa and aa, case is the whole point. */
  doubts(column: string): string[] {
    const plain = this.words.map((word) =>
      word
        .normalize("NFKC")
        .toLowerCase()
        .replace(/\s|\.$/g, ""),
    );
    const kinds = new Set(plain).size;
    if (kinds === plain.length || kinds === 1) return [];
    const twin = plain.find((word, k) => plain.indexOf(word) < k);
    const alike = listed(this.words.filter((_, k) => plain[k] === twin));
    return [`Column "${column}" has ${alike}, which count as different. If they are not, spell them alike.`];
  }
}
