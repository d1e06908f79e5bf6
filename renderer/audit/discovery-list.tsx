import { CircleCheck, CircleDashed, CircleMinus, EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Discovery } from '../../electron/protocol/checks.ts';
import { Prose } from '../ui/prose.tsx';
import { strings } from './strings.ts';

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
              aria-label={strings.discovered[state]}
            />
            <span>
              <strong>{strings[part]}</strong> <Prose className="soft">{text}</Prose>
            </span>
          </p>
        );
      })}
      {discovery.limits.map((limit) => (
        <p key={limit} className="remark soft">
          <EyeOff role="img" aria-label={strings.limit} />
          <Prose>{limit}</Prose>
        </p>
      ))}
    </div>
  );
}
