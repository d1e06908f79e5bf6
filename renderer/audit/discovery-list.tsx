import { CircleCheck, CircleDashed, CircleMinus, EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Discovery } from '../../electron/protocol/checks.ts';
import { Prose } from '../core/ui/index.ts';
import { messages } from './messages.ts';

const ICONS = { pending: CircleDashed, found: CircleCheck, absent: CircleMinus };

export function DiscoveryList({ discovery }: { discovery: Discovery }): ReactNode {
  return (
    <div className="discovery">
      {(['flag', 'counters'] as const).map((part) => {
        const { state, text } = discovery[part];
        const Icon = ICONS[state];
        return (
          <p key={part} className="remark">
            <Icon
              className={state === 'found' ? 'success' : 'soft'}
              role="img"
              aria-label={messages.discovered[state]}
            />
            <span>
              <strong>{messages[part]}</strong> <Prose className="soft">{text}</Prose>
            </span>
          </p>
        );
      })}
      {discovery.limits.map((limit) => (
        <p key={limit} className="remark soft">
          <EyeOff role="img" aria-label={messages.limit} />
          <Prose>{limit}</Prose>
        </p>
      ))}
    </div>
  );
}
