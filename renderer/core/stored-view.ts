import { z } from '../../electron/protocol/schema.ts';
import { request } from './connection.ts';
import { showErrors } from './show-errors.ts';

export interface StoredView<Value> {
  /** Null when nothing is stored, or what is stored is damaged or of another version. */
  load(): Promise<Value | null>;
  save(value: Value): void;
}

/** A piece of the window's state that the host stores. Raise `version` when its meaning changes. */
export function storedView<Value>(
  viewKey: { scope: 'app' | 'workspace'; key: string },
  version: number,
  schema: z.ZodType<Value>,
): StoredView<Value> {
  const envelope = z.object({ version: z.literal(version), value: schema });
  let stored: string | null = null;
  return {
    async load() {
      stored = await request('view.load', viewKey);
      try {
        return stored === null ? null : envelope.parse(JSON.parse(stored)).value;
      } catch {
        return null;
      }
    },
    save(value) {
      const text = JSON.stringify({ version, value });
      if (text === stored) return;
      stored = text;
      showErrors(request('view.save', { ...viewKey, value: text }));
    },
  };
}
