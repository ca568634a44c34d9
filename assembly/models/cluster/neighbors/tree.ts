// A k-d tree, for few dimensions. A node is cut at the middle of its widest side.
import { addLanes, addProduct, pairBytes, squaredDistance } from "../../../linalg/vector";
import { Matrix } from "../../../memory/matrix";
import { Indices, newIndices, newVector, sequence, Vector } from "../../../memory/vector";
import { Scan, Shortlists } from "./shortlists";

const LEAF = 16;
const QUERIES_PER_PART = 128;

/** The rows order[start … end), and the box that holds them. */
class Node {
  low!: Vector;
  high!: Vector;
  left: Node | null = null;
  right: Node | null = null;
  leastRow: i32 = 0;
  /** The group of all its rows, or −1 if they differ. */
  group: i32 = -1;

  constructor(
    readonly start: i32,
    readonly end: i32,
  ) {}

  /** The squared distance to the box. It sums as `squaredDistance` does, so it never rounds above a row's. */
  distance(row: usize): f64 {
    const n = this.low.length;
    const end = pairBytes(n);
    let total = f64x2.splat(0);
    for (let k: usize = 0; k < end; k += 16) {
      const pair = v128.load(row + k);
      const nearest = f64x2.pmin(f64x2.pmax(pair, v128.load(this.low.data + k)), v128.load(this.high.data + k));
      const difference = f64x2.sub(pair, nearest);
      total = addProduct(total, difference, difference);
    }
    if (!(n & 1)) return addLanes(total);
    const value = v128.load64_zero(row + end);
    const nearest = f64x2.pmin(f64x2.pmax(value, f64x2.splat(this.low[n - 1])), f64x2.splat(this.high[n - 1]));
    const last = f64x2.extract_lane(f64x2.sub(value, nearest), 0);
    return addLanes(total) + last * last;
  }
}

export class Tree extends Scan {
  private readonly order: Indices;
  private readonly spare: Indices;
  private root: Node | null = null;

  constructor(private readonly x: Matrix) {
    super();
    this.order = sequence(x.rows);
    this.spare = newIndices(x.rows);
    this.root = this.build(0, x.rows);
  }

  private build(start: i32, end: i32): Node {
    const x = this.x;
    const node = new Node(start, end);
    node.leastRow = this.order[start];
    node.low = newVector(x.cols).fill(Infinity);
    node.high = newVector(x.cols).fill(-Infinity);
    for (let k = start; k < end; k++) {
      for (let f = 0; f < x.cols; f++) {
        const value = x.get(this.order[k], f);
        if (value < node.low[f]) node.low[f] = value;
        if (value > node.high[f]) node.high[f] = value;
      }
    }
    if (end - start <= LEAF) return node;
    const middle = this.cut(node);
    node.left = this.build(start, middle);
    node.right = this.build(middle, end);
    return node;
  }

  /** Moves the node's lower rows to its front, keeping both parts ascending. Returns where the rest begin. */
  private cut(node: Node): i32 {
    let side = 0;
    for (let f = 1; f < this.x.cols; f++) if (node.high[f] - node.low[f] > node.high[side] - node.low[side]) side = f;
    const low = node.low[side];
    if (low === node.high[side]) return (node.start + node.end) >> 1;
    const middle = low + 0.5 * (node.high[side] - low);
    let front = node.start;
    let rest = 0;
    for (let k = node.start; k < node.end; k++) {
      const value = this.x.get(this.order[k], side);
      if (value < middle || value === low) this.order[front++] = this.order[k];
      else this.spare[rest++] = this.order[k];
    }
    memory.copy(this.order.at(front), this.spare.data, usize(rest) << 2);
    return front;
  }

  private markGroups(node: Node, groups: Indices): void {
    node.group = groups[node.leastRow];
    for (let k = node.start; k < node.end && node.group >= 0; k++) {
      if (groups[this.order[k]] !== node.group) node.group = -1;
    }
    if (!node.left) return;
    this.markGroups(changetype<Node>(node.left), groups);
    this.markGroups(changetype<Node>(node.right), groups);
  }

  /** Offers the links from row i into a node, whose box is at the squared distance `square`. */
  private visit(lists: Shortlists, i: i32, node: Node, square: f64): void {
    const x = this.x;
    const group = lists.groups[i];
    if (node.group === group || !lists.precedes(lists.last(i), i, node.leastRow, square)) return;
    const left = node.left;
    const right = node.right;
    if (left && right) {
      const toLeft = left.distance(x.row(i));
      const toRight = right.distance(x.row(i));
      if (toLeft <= toRight) this.visit(lists, i, left, toLeft);
      this.visit(lists, i, right, toRight);
      if (toLeft > toRight) this.visit(lists, i, left, toLeft);
      return;
    }
    for (let k = node.start; k < node.end; k++) {
      const j = this.order[k];
      if (lists.groups[j] !== group) lists.offer(i, j, squaredDistance(x.row(i), x.row(j), x.cols));
    }
  }

  advance(lists: Shortlists, part: i32): bool {
    const root = changetype<Node>(this.root);
    if (part === 0) this.markGroups(root, lists.groups);
    const end = min((part + 1) * QUERIES_PER_PART, root.end);
    for (let k = part * QUERIES_PER_PART; k < end; k++) this.visit(lists, this.order[k], root, 0);
    return end < root.end;
  }
}
