/** Writes a device tree in its flattened form, version 17. All numbers in it are big-endian. */

/** A property is text, several texts or 32-bit cells. Any other value is a child node. */
export interface TreeNode {
  readonly [name: string]: string | readonly string[] | readonly number[] | TreeNode;
}

const MAGIC = 0xd00dfeed;
const [VERSION, OLDEST_COMPATIBLE] = [17, 16];
const [BEGIN_NODE, END_NODE, PROPERTY, END] = [1, 2, 3, 9];
const HEADER_BYTES = 40;
/** The list of reserved memory holds only the entry that ends it. */
const RESERVATIONS = [0, 0, 0, 0];

function cells(values: readonly number[]): number[] {
  return values.flatMap((value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff));
}

function text(value: string): number[] {
  return [...Array.from(value, (letter) => letter.charCodeAt(0)), 0];
}

function padded(bytes: number[]): number[] {
  return [...bytes, ...new Array<number>(-bytes.length & 3).fill(0)];
}

export function flatten(root: TreeNode): Uint8Array {
  const strings: number[] = [];
  const offsets = new Map<string, number>();
  const nameOffset = (name: string): number => {
    const offset = offsets.get(name) ?? strings.length;
    if (!offsets.has(name)) strings.push(...text(name));
    offsets.set(name, offset);
    return offset;
  };
  const encode = (name: string, node: TreeNode): number[] => {
    const [properties, children]: number[][] = [[], []];
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== 'string' && !Array.isArray(value)) {
        children.push(...encode(key, value as TreeNode));
        continue;
      }
      const parts = [value].flat() as (string | number)[];
      const bytes = parts.flatMap((part) =>
        typeof part === 'string' ? text(part) : cells([part]),
      );
      properties.push(...cells([PROPERTY, bytes.length, nameOffset(key)]), ...padded(bytes));
    }
    const begin = [...cells([BEGIN_NODE]), ...padded(text(name))];
    return [...begin, ...properties, ...children, ...cells([END_NODE])];
  };

  const structure = [...encode('', root), ...cells([END])];
  const structureAt = HEADER_BYTES + 4 * RESERVATIONS.length;
  const stringsAt = structureAt + structure.length;
  const header = [
    ...[MAGIC, stringsAt + strings.length, structureAt, stringsAt, HEADER_BYTES],
    ...[VERSION, OLDEST_COMPATIBLE, 0, strings.length, structure.length],
  ];
  return Uint8Array.from([...cells([...header, ...RESERVATIONS]), ...structure, ...strings]);
}
