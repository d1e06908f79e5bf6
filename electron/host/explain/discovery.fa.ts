/** What the lab has recognised in a kernel, in Persian. */
import type {
  CounterDiscovery,
  FlagDiscovery,
  Unrecognised,
} from '../../../emulator/kernel/design.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { persianNumber as number } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';
import { address, list } from './sentence-parts.fa.ts';

const NO_FLAG = {
  copied: 'پرچمی به کار نرفته است: fork هنوز همه‌ی صفحه‌های نوشتنی را کپی می‌کند.',
  writable: 'پرچمی به کار نرفته است: fork صفحه‌ها را مشترک می‌کند ولی PTE_W را از آن‌ها نمی‌گیرد.',
  unmarked:
    'پرچمی به کار نرفته است: fork مجوز PTE_W را از صفحه‌های مشترک می‌گیرد ولی به جای آن بیتی روشن نمی‌کند.',
};

export function flagText(flag: FlagDiscovery, name?: string): string {
  if (flag.state === 'pending') return 'پرچم هنوز معلوم نیست: تا اینجا fork دیده نشده است.';
  if (flag.state === 'absent') return NO_FLAG[flag.why];
  const bits = `${flag.bits.length > 1 ? 'بیت‌های' : 'بیت'} ${list(flag.bits.map(String))}`;
  return `پرچم${name ? ` ${ltr(name)}` : ''} روی ${bits} است.`;
}

export function countersText(counters: CounterDiscovery): string {
  if (counters.state === 'pending')
    return 'شمارنده‌ها هنوز معلوم نیستند: تا اینجا fork دیده نشده است.';
  if (counters.state !== 'found')
    return 'آرایه‌ای از شمارنده‌های ارجاع پیدا نشد. یا هنوز شمارنده‌ای نیست، یا شمارنده‌ها به شکل دیگری، مثلاً در جدول درهم‌سازی، نگه داشته می‌شوند.';
  const { name, base, size, stride, origin, bias } = counters.layout;
  const home = name
    ? `در ${ltr(name)} هستند (هر کدام ${number(size)} بایت)`
    : `در جدولی نزدیک ${address(base)} هستند (با فاصله‌ی ${number(Math.abs(stride))} بایت)`;
  const start = origin === 0 ? 'آدرس 0' : origin === RAM_BASE ? 'KERNBASE' : address(origin ?? 0);
  const index = origin === null || origin < 0 ? '' : `، اندیسشان از ${start} حساب می‌شود`;
  const order = stride < 0 ? '، از آخرین قاب به پایین چیده شده‌اند' : index;
  return `شمارنده‌ها ${home}${order} و ${bias < 0 ? 'مالکان پس از اولی' : 'همه‌ی مالکان'} را می‌شمارند.`;
}

export const LIMITS: Record<Unrecognised, string> = {
  'no-processes':
    'فقط ازکارافتادن هسته زیر نظر است: پردازه‌ها را نمی‌توان از اطلاعات اشکال‌زدایی هسته خواند.',
  'no-free-list':
    'نشت و آزادسازی دوباره زیر نظر نیست: قاب‌های آزاد در فهرستی نیستند که بتوان آن را خواند.',
  'no-locks': 'قفل‌ها زیر نظر نیستند: قفل‌های چرخشی هسته را نمی‌توان خواند.',
};
