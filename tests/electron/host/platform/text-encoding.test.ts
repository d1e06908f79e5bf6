import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from '../../../../electron/host/platform/text-encoding.ts';

const REPORT =
  'گزارش کار: اگرچه هر قاب يک شمارنده دارد، پردازه‌ها آن را کپي نمي‌کنند.\nfork works.';

test('one stray byte spoils only the character that it falls in', () => {
  const bytes = Buffer.from(REPORT);
  fc.assert(
    fc.property(fc.nat(bytes.length), fc.integer({ min: 0x80, max: 0xff }), (at, stray) => {
      const decoded = decodeText(
        Buffer.concat([bytes.subarray(0, at), Buffer.of(stray), bytes.subarray(at)]),
      );
      expect(decoded?.format.encoding).toBe('UTF-8');
      const lost = REPORT.split(/\s/).filter((word) => !decoded?.text.includes(word));
      expect(lost.length).toBeLessThanOrEqual(1);
    }),
    { seed: 1 },
  );
});

test('a word in Windows-1256 that was pasted into UTF-8 is read too', () => {
  const mixed = Buffer.concat([Buffer.from(`${REPORT} `), iconv.encode('سلام', 'windows-1256')]);
  expect(decodeText(mixed)?.text).toBe(`${REPORT} سلام`);
  expect(decodeText(mixed, { strict: true })?.format.encoding).toBe('Windows-1256');
});

test.each([REPORT, 'اگرچه', 'عکس', 'int a; // پاک'])(
  '%s in Windows-1256 keeps its bytes',
  (text) => {
    const bytes = iconv.encode(text, 'windows-1256');
    const decoded = decodeText(bytes)!;
    expect(decoded.text).toBe(text);
    expect(encodeText(decoded.text, decoded.format).bytes).toEqual(bytes);
  },
);
