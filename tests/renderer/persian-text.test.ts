import { afterAll, describe, expect, it, vi } from 'vitest';
import { isolated, ltr } from '../../electron/protocol/language.ts';

vi.stubGlobal('document', { documentElement: { lang: 'fa', dir: 'rtl' } });
const format = await import('../../renderer/core/ui/format.ts');
const { directionOf, Prose } = await import('../../renderer/core/ui/prose.tsx');
afterAll(() => {
  vi.unstubAllGlobals();
});

describe('in Persian', () => {
  it('a file name that mixes scripts keeps its parts in order, and a name is left alone', () => {
    const shown = (text: string) => Prose({ children: text }).props.children;
    expect(shown(`فایل ${ltr('علی رضایی_765/تمرین ۳/a.c')}`)).toBe(
      `فایل ${ltr('علی رضایی\u200e_765/تمرین ۳\u200e/a.c')}`,
    );
    expect(shown(isolated('تمرین_400.zip'))).toBe(ltr('تمرین\u200e_400.zip'));
    expect(shown(isolated('علی رضایی'))).toBe(isolated('علی رضایی'));
  });

  it('counts have Persian digits, and addresses do not', () => {
    expect(format.formatCount(21_845)).toBe('۲۱٬۸۴۵');
    expect(format.formatBytes(85.3 * 2 ** 20)).toBe('۸۵٫۳ مگابایت');
    expect(format.formatHex(0x8000_1000)).toBe('0x80001000');
  });

  it('dates follow the Persian calendar', () => {
    expect(format.formatDateTime(new Date(2025, 2, 21, 14, 5))).toBe('۱ فروردین ۱۴۰۴، ساعت ۱۴:۰۵');
  });

  it('a recent time is shown as relative, and an old one as a date', () => {
    const then = new Date(2025, 2, 21, 12);
    const after = (minutes: number) => format.formatAgo(then, then.getTime() + minutes * 60_000);
    expect([0.9, 59.9, 60, 24 * 60, 7 * 24 * 60].map(after)).toEqual([
      'همین حالا',
      '۵۹ دقیقه پیش',
      '۱ ساعت پیش',
      '۱ روز پیش',
      '۱ فروردین ۱۴۰۴',
    ]);
  });

  it("a sentence's direction depends neither on its first word nor on a name in it", () => {
    expect(directionOf('fork صفحه‌ها را کپی کرد.')).toBe('rtl');
    expect(directionOf(`${ltr('kernel/vm.c')} پیدا نشد.`)).toBe('rtl');
    expect(directionOf(`${isolated('تمرین')} is not a folder.`)).toBe('ltr');
  });
});
