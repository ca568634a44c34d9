// One sample's counts, packed tile by tile at about three bytes a site, so that a genome takes 100 MB.
import { compareTiles, TILE, type Tile } from "../../models/jade/discover/genome.js";

/** Room for a site: three numbers, at seven bits a byte. */
const ROOM = 16;

/** Each site is its step from the last, modulo TILE, then its methylated reads, then all its reads. */
class Page {
  size = 0;
  private bytes = new Uint8Array(4 * ROOM);
  private length = 0;
  private last = 0;

  add(offset: number, methylated: number, reads: number): void {
    if (this.length + ROOM > this.bytes.length) this.resize(4 * (this.length + ROOM));
    this.write((offset - this.last) & (TILE - 1));
    this.write(methylated);
    this.write(reads);
    this.last = offset;
    this.size++;
  }

  trim(): void {
    this.resize(this.length);
  }

  /** Each site's offset in the tile, methylated reads and reads, in the order in which they were added. */
  unpack(): Uint32Array {
    const { bytes, length } = this;
    const numbers = new Uint32Array(3 * this.size);
    for (let at = 0, k = 0; at < length; k++) {
      let value = 0;
      for (let shift = 0, more = true; more; shift += 7) {
        more = bytes[at] >= 128;
        value |= (bytes[at++] & 127) << shift;
      }
      numbers[k] = value;
    }
    for (let k = 3; k < numbers.length; k += 3) numbers[k] = (numbers[k] + numbers[k - 3]) & (TILE - 1);
    return numbers;
  }

  private write(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.bytes[this.length++] = (rest & 127) | 128;
    this.bytes[this.length++] = rest;
  }

  private resize(capacity: number): void {
    const bytes = new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
  }
}

export type TileFilter = (chromosome: string, index: number) => boolean;

export class Track {
  /** The sites on each chromosome, whether they were kept or not. */
  readonly sizes = new Map<string, number>();
  private readonly pages = new Map<string, Map<number, Page>>();
  private chromosome = "";
  /** The tile being written, its page unless it is not kept, and its sites that `sizes` has yet to count. */
  private index = -1;
  private page: Page | undefined;
  private uncounted = 0;
  /** The last site is held back, because its other strand may follow. */
  private readonly held = { position: 0, methylated: 0, reads: 0 };

  constructor(private readonly keeps: TileFilter = () => true) {}

  /** Sites may come in any order, and those at one position add up. */
  add(chromosome: string, position: number, methylated: number, reads: number): void {
    const { held } = this;
    if (position !== held.position || chromosome !== this.chromosome) {
      this.flush();
      const index = Math.floor(position / TILE);
      if (index !== this.index || chromosome !== this.chromosome) this.turnTo(chromosome, index);
      held.position = position;
    }
    held.methylated += methylated;
    held.reads += reads;
  }

  /** To be called after the last site. */
  close(): void {
    this.flush();
    this.count();
    for (const pages of this.pages.values()) for (const page of pages.values()) page.trim();
  }

  /** In order. */
  tiles(): Tile[] {
    return [...this.pages]
      .flatMap(([chromosome, pages]) => Array.from(pages, ([index, { size }]) => ({ chromosome, index, size })))
      .sort(compareTiles);
  }

  retain(keeps: TileFilter): void {
    for (const [chromosome, pages] of this.pages) {
      for (const index of pages.keys()) if (!keeps(chromosome, index)) pages.delete(index);
    }
  }

  /** Three numbers for each site: its offset in the tile, its methylated reads and its reads. */
  unpack({ chromosome, index }: Tile): Uint32Array {
    return this.pages.get(chromosome)?.get(index)?.unpack() ?? new Uint32Array();
  }

  private flush(): void {
    const { held } = this;
    if (held.reads === 0) return;
    this.page?.add(held.position - this.index * TILE, held.methylated, held.reads);
    this.uncounted++;
    held.methylated = 0;
    held.reads = 0;
  }

  private count(): void {
    if (this.uncounted > 0) this.sizes.set(this.chromosome, (this.sizes.get(this.chromosome) ?? 0) + this.uncounted);
    this.uncounted = 0;
  }

  private turnTo(chromosome: string, index: number): void {
    this.count();
    this.chromosome = chromosome;
    this.index = index;
    this.page = undefined;
    if (!this.keeps(chromosome, index)) return;
    const pages = this.pages.get(chromosome) ?? new Map<number, Page>();
    this.page = pages.get(index) ?? new Page();
    this.pages.set(chromosome, pages.set(index, this.page));
  }
}
