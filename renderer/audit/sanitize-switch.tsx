import type { ReactNode } from 'react';
import { showErrors, updateSettings, useReplay, useSettings } from '../core/index.ts';
import { messages } from './messages.ts';
import { useAudit } from './store.ts';

export function SanitizeSwitch(): ReactNode {
  const isOn = useSettings((settings) => settings.sanitize);
  const isRunningWith = useAudit(({ discovery }) => discovery?.sanitized);
  if (useReplay(({ replaying }) => replaying)) return null;
  return (
    <div className="sanitize-switch">
      <label className="tick" title={messages.sanitizeHint}>
        <input
          type="checkbox"
          checked={isOn}
          onChange={() => showErrors(updateSettings({ sanitize: !isOn }))}
        />
        {messages.sanitize}
      </label>
      {isRunningWith === !isOn && <span className="soft">{messages.fromNextRun}</span>}
    </div>
  );
}
