import { offsetsOf } from "../engine/offsets.js";

/**
 * An item is a chain over a span, packed in one integer: start (9 bits), end (9 bits), chain (13 bits). So items sort by
 * start, then end, then chain. Over one word the chain is a word chain, which ends in the tag; otherwise a span chain.
 * A binarised tree of n words is a set of 2n − 1 items.
 */
export const itemOf = (start: number, end: number, chain: number): number => (start << 22) | (end << 13) | chain;
export const startOf = (item: number): number => item >> 22;
export const endOf = (item: number): number => (item >> 13) & 511;
export const chainOf = (item: number): number => item & (MOST_CHAINS - 1);
export const isWordItem = (item: number): boolean => endOf(item) === startOf(item) + 1;

export const MOST_CHAINS = 1 << 13;
export const LONGEST_SENTENCE = 500;

/** Spans of two or more words have score rows, in order of start and then end. */
export const spanCount = (length: number): number => (length * (length - 1)) / 2;

export function spanRow(length: number, start: number, end: number): number {
  return (start * (2 * length - start - 1)) / 2 + end - start - 2;
}

/** Where each sentence of a batch starts among the batch's words, fenceposts and spans. Each list ends with the total. */
export class Layout {
  readonly words: Int32Array;
  readonly fenceposts: Int32Array;
  readonly spans: Int32Array;

  constructor(readonly lengths: Int32Array) {
    this.words = offsetsOf(lengths);
    this.fenceposts = this.words.map((offset, sentence) => offset + sentence);
    this.spans = offsetsOf(lengths.map(spanCount));
  }

  /** The two fenceposts of each word. */
  wordEnds(): Int32Array {
    const ends = new Int32Array(2 * this.words[this.lengths.length]);
    let at = 0;
    for (const [sentence, length] of this.lengths.entries()) {
      for (let start = this.fenceposts[sentence]; start < this.fenceposts[sentence] + length; start++) {
        ends[at++] = start;
        ends[at++] = start + 1;
      }
    }
    return ends;
  }

  /** The two fenceposts of each span. */
  spanEnds(): Int32Array {
    const ends = new Int32Array(2 * this.spans[this.lengths.length]);
    let at = 0;
    for (let sentence = 0; sentence < this.lengths.length; sentence++) {
      const last = this.fenceposts[sentence + 1] - 1;
      for (let start = this.fenceposts[sentence]; start < last; start++) {
        for (let end = start + 2; end <= last; end++) {
          ends[at++] = start;
          ends[at++] = end;
        }
      }
    }
    return ends;
  }
}

/** The union of two sorted lists. */
export function mergeItems(first: Int32Array, second: Int32Array): Int32Array {
  const merged = new Int32Array(first.length + second.length);
  let count = 0;
  for (let a = 0, b = 0; a < first.length || b < second.length; count++) {
    const next = b === second.length || (a < first.length && first[a] < second[b]) ? first[a] : second[b];
    if (a < first.length && first[a] === next) a++;
    if (b < second.length && second[b] === next) b++;
    merged[count] = next;
  }
  return merged.subarray(0, count);
}

/** Where the first item that is not below `item` stands in a sorted list. */
export function lowerBound(items: Int32Array, item: number): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (items[middle] < item) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The range of a sorted list that holds one span's items. */
export function cellRange(items: Int32Array, start: number, end: number): [first: number, last: number] {
  return [lowerBound(items, itemOf(start, end, 0)), lowerBound(items, itemOf(start, end + 1, 0))];
}
