import type { ReactNode } from 'react';
import { messages } from './messages.ts';

const BOLD_DIGITS = 16;

/** In groups that can be copied by hand, or selected as one word. */
export function Checksum({ sha256 }: { sha256: string }): ReactNode {
  const groups = (digits: string): ReactNode =>
    digits.match(/.{4}/g)?.map((group, index) => <span key={index}>{group}</span>);
  return (
    <div className="checksum">
      <span className="soft">{messages.checksum}</span>
      <output className="code" aria-label={messages.checksum}>
        <strong>{groups(sha256.slice(0, BOLD_DIGITS))}</strong>
        {groups(sha256.slice(BOLD_DIGITS))}
      </output>
    </div>
  );
}
