import { toAsciiDigits } from '../../../electron/protocol/digits.ts';

const probes = new WeakSet<object>();
let nextNumber = 1;

/**
 * Passes for a number, a string, a list, a record or a function, and reads as a number that nothing else has.
 * `given` fixes the fields that choose between sentences.
 */
export function probe(given: object = {}) {
  const number = 10_000 + nextNumber++;
  const fields = new Map<PropertyKey, unknown>(Object.entries(given));
  let items: object[] | undefined;
  const get = (_: object, key: PropertyKey): unknown => {
    if (fields.has(key)) return fields.get(key);
    if (key === Symbol.toPrimitive) return () => number;
    const isListKey = key === '0' || key === '1' || key in Array.prototype;
    if (isListKey) items ??= [probe(), probe()];
    for (const guise of [number, items, String(number)].map(Object)) {
      if (key in guise)
        return typeof guise[key] === 'function' ? guise[key].bind(guise) : guise[key];
    }
    return fields.set(key, probe()).get(key);
  };
  const made = new Proxy(() => String(number), { get });
  probes.add(made);
  return made;
}

function numbersIn(text: string): string[] {
  const plain = toAsciiDigits(text).replace(/(?<=\d)[,٬](?=\d{3})/g, '');
  return plain.match(/0x[\da-f]+|\d{5,}/g) ?? [];
}

function hasBalancedIsolates(text: string) {
  let depth = 0;
  for (const [mark] of text.matchAll(/[\u2066-\u2069]/g)) {
    depth += mark === '\u2069' ? -1 : 1;
    if (depth < 0) return false;
  }
  return depth === 0;
}

function textFaults(english: string, persian: string) {
  const hasWords = /[a-z]{2}/.test(english);
  const kept = numbersIn(persian);
  const faults = {
    'is missing': persian === '' && english !== '',
    'equals the English': hasWords && persian === english,
    'has no Persian': hasWords && persian !== english && !/\p{Script=Arabic}/u.test(persian),
    'has unbalanced isolates': !hasBalancedIsolates(persian),
    'has Arabic letters': /[يكى]/.test(persian),
    'shows undefined': persian.includes('undefined') && !english.includes('undefined'),
    'drops an argument':
      numbersIn(english).some((number) => !kept.includes(number)) ||
      ['@', '{at}'].some((mark) => english.includes(mark) && !persian.includes(mark)),
  };
  return Object.entries(faults).flatMap(([fault, present]) => (present ? [fault] : []));
}

/** `samples` gives, for the function at a path, its first argument in each call, or that probe's fields. */
export function catalogueFaults(
  english: unknown,
  persian: unknown,
  samples: Record<string, (object | string)[]> = {},
  path = '',
): string[] {
  if (typeof persian !== typeof english) return [`${path} is missing`];
  if (typeof english === 'string')
    return textFaults(english, persian as string).map((fault) => `${path} ${fault}`);
  if (typeof english === 'function') {
    return (samples[path] ?? [{}]).flatMap((given) => {
      const first = typeof given === 'string' ? given : probe(given);
      const shown = [first, ...Array.from({ length: english.length - 1 }, () => probe())];
      const say = persian as (...values: unknown[]) => unknown;
      // An entry may hand back its argument as it came.
      const text = (result) => (probes.has(result) ? String(result) : result);
      return catalogueFaults(text(english(...shown)), text(say(...shown)), samples, path);
    });
  }
  return Object.entries(english ?? {}).flatMap(([key, entry]) =>
    catalogueFaults(entry, Object(persian)[key], samples, path ? `${path}.${key}` : key),
  );
}
