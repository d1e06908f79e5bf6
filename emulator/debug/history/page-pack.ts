import { FRAME_BYTES } from '../../view.ts';

export const PAGE_WORDS = FRAME_BYTES / 4;

// xv6 fills each frame that it allocates or frees with one byte, and programs touch few words of
// most, so a page is usually kept as its differences from a repeated word:
//   | how many | the repeated word | index, word | index, word | …
// A page with too many is kept whole:
//   | RAW | 1024 words |
const RAW = -1;
const MAX_DIFFERENCES = PAGE_WORDS / 4;
const FIRST_WORDS = 64 * 1024;

/** The contents of some pages at one moment. It never changes. */
export class PagePack {
  constructor(
    /** In rising order. */
    readonly pages: Int32Array,
    /** Where each page's words start, and where the last one's end. */
    private readonly starts: Int32Array,
    private readonly words: Int32Array,
  ) {}

  get byteLength(): number {
    return this.pages.byteLength + this.starts.byteLength + this.words.byteLength;
  }

  /** The page's index in `pages`, or -1. */
  indexOf(page: number): number {
    let [low, high] = [0, this.pages.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.pages[middle] < page) low = middle + 1;
      else high = middle;
    }
    return this.pages[low] === page ? low : -1;
  }

  bytesAt(index: number): number {
    return 4 * (this.starts[index + 1] - this.starts[index] + 2);
  }

  unpack(index: number, page: Int32Array): void {
    const { words } = this;
    const [start, end] = [this.starts[index], this.starts[index + 1]];
    if (words[start] === RAW) return page.set(words.subarray(start + 1, end));
    page.fill(words[start + 1]);
    for (let at = start + 2; at < end; at += 2) page[words[at]] = words[at + 1];
  }

  /** This pack, with the pages that only an older one has. */
  over(older: PagePack): PagePack {
    const picks: number[] = [];
    let size = 0;
    for (let own = 0, other = 0; own < this.pages.length || other < older.pages.length;) {
      const page = this.pages[own] ?? Infinity;
      const isOwn = page <= (older.pages[other] ?? Infinity);
      if (page === older.pages[other]) other++;
      const [pack, index] = isOwn ? [this, own++] : [older, other++];
      size += pack.starts[index + 1] - pack.starts[index];
      picks.push(isOwn ? index : ~index);
    }
    if (picks.length === this.pages.length) return this;

    const pages = new Int32Array(picks.length);
    const starts = new Int32Array(picks.length + 1);
    const words = new Int32Array(size);
    picks.forEach((pick, slot) => {
      const pack = pick < 0 ? older : this;
      const index = pick < 0 ? ~pick : pick;
      let to = starts[slot];
      for (let from = pack.starts[index]; from < pack.starts[index + 1]; from++)
        words[to++] = pack.words[from];
      pages[slot] = pack.pages[index];
      starts[slot + 1] = to;
    });
    return new PagePack(pages, starts, words);
  }
}

/** Where a page's words are: an array, and the index of the first. */
export type PageReader = (page: number) => readonly [words: Int32Array, start: number];

let scratch = new Int32Array(FIRST_WORDS);

/** Undefined if the pack would take more than `maxBytes`. */
export function packPages(
  pages: Int32Array,
  read: PageReader,
  maxBytes: number,
): PagePack | undefined {
  const starts = new Int32Array(pages.length + 1);
  let words = scratch;
  let size = 0;
  for (let index = 0; index < pages.length; index++) {
    if (4 * size > maxBytes) return undefined;
    if (size + PAGE_WORDS + 1 > words.length) {
      const larger = new Int32Array(2 * words.length);
      larger.set(words);
      words = larger;
      if (words.length <= 16 * FIRST_WORDS) scratch = words;
    }
    const [source, start] = read(pages[index]);
    starts[index + 1] = size = packPage(source, start, words, size);
  }
  return new PagePack(pages, starts, words.slice(0, size));
}

/** Returns the index after the last word written. */
function packPage(source: Int32Array, start: number, packed: Int32Array, at: number): number {
  const end = start + PAGE_WORDS;
  const last = source[end - 1];
  const fill = last === source[end - 301] ? last : source[end - 602];
  const limit = at + 2 + 2 * MAX_DIFFERENCES;
  let next = at + 2;
  for (let word = start; word < end; word += 8) {
    const first = (source[word] ^ fill) | (source[word + 1] ^ fill) | (source[word + 2] ^ fill);
    const second = (source[word + 3] ^ fill) | (source[word + 4] ^ fill);
    const third = (source[word + 5] ^ fill) | (source[word + 6] ^ fill) | (source[word + 7] ^ fill);
    if ((first | second | third) === 0) continue;
    if (next > limit) {
      packed[at] = RAW;
      packed.set(source.subarray(start, end), at + 1);
      return at + 1 + PAGE_WORDS;
    }
    for (let each = word; each < word + 8; each++) {
      if (source[each] === fill) continue;
      packed[next++] = each - start;
      packed[next++] = source[each];
    }
  }
  packed[at] = (next - at - 2) / 2;
  packed[at + 1] = fill;
  return next;
}
