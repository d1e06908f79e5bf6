/** Phrases that the Persian messages about bugs share. */
import type { PageAccess } from '../../../../emulator/kernel/traps.ts';
import type { ProgramFault } from '../../../../emulator/rules/bug-facts.ts';
import { persianNumber } from '../../../protocol/digits.ts';
import { ACCESSES } from '../findings.fa.ts';
import { address } from '../sentence-parts.fa.ts';

/** Such as «نوشتن در 0x10». */
export const touching = (what: { access: PageAccess; address: bigint }): string =>
  `${ACCESSES[what.access]} ${address(what.address)}`;

/** Why a program was killed, to follow a colon. */
export function programDid(fault: ProgramFault): string {
  switch (fault.problem) {
    case 'stack':
      return `پشته‌اش، که فقط ${persianNumber(fault.stackPages)} صفحه است، سرریز کرد (${touching(fault)})`;
    case 'null':
      return `از اشاره‌گر تهی استفاده کرد (${touching(fault)})`;
    case 'read-only':
      return `کد یا ثابت‌های فقط‌خواندنی خودش را تغییر داد (${touching(fault)})`;
    case 'outside':
      return `به بیرون از حافظه‌ی خودش دست زد (${touching(fault)})`;
    case 'not-code':
      return `به جایی پرید که کدی در آن نیست (${touching(fault)})`;
    case 'refused':
      return `هسته به نقص صفحه‌ای درون حافظه‌ی آن رسیدگی نکرد (${touching(fault)})`;
    case 'floating-point':
      return 'از ممیز شناور استفاده کرد، که در xv6 خاموش است';
    case 'illegal':
      return 'دستوری اجرا کرد که در حالت کاربر مجاز نیست';
    case 'other':
      return `باعث استثنای ${fault.cause} شد`;
  }
}
