import fc from 'fast-check';

/** One of `texts`, with a few stretches replaced by `pieces` or by anything at all. */
export function damaged(texts: string[], pieces: string[]) {
  const insertion = fc.oneof(
    fc.constantFrom('', ...pieces),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(8), insertion), { minLength: 1, maxLength: 4 });
  return fc.tuple(fc.constantFrom(...texts), edits).map(([original, list]) =>
    list.reduce((text, [place, length, inserted]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + inserted + text.slice(at + length);
    }, original),
  );
}
