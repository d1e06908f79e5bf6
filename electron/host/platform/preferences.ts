import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { DEFAULT_SETTINGS, Settings } from '../../protocol/settings.ts';
import type { RecentWorkspace } from '../../protocol/workspace.ts';
import { dataPath } from './locations.ts';
import { readStored, updateStored } from './stored-json.ts';
import { messages } from './messages.ts';

const MAX_RECENT = 12;

const Views = z.record(z.string(), z.string());
const Stored = z.object({
  settings: Settings.partial(),
  views: Views,
  recent: z.array(z.object({ root: z.string(), openedAt: z.number(), views: Views })),
});
type Stored = z.infer<typeof Stored>;
const FORMAT = { version: 1, schema: Stored };

type Change = (stored: Stored) => void;

function viewsIn(stored: Stored, root: string | null): Record<string, string> | undefined {
  if (root === null) return stored.views;
  return stored.recent.find((entry) => entry.root === root)?.views;
}

function recentExcept({ recent }: Stored, root: string): Stored['recent'] {
  return recent.filter((entry) => entry.root !== root);
}

/** Settings, recent workspaces and the window's own state, in one file of the user's. */
export class Preferences {
  /** Changes that may not be in the file yet, oldest first, keyed by what they change. */
  private readonly unsaved = new Map<string, Change>();

  private constructor(
    /** Undefined when the file must be left as it is: changes then last until the lab closes. */
    private readonly file: string | undefined,
    private readonly stored: Stored = { settings: {}, views: {}, recent: [] },
  ) {}

  /** The lab starts whatever the state of the file. */
  static async load(): Promise<Preferences> {
    const file = dataPath('preferences.json');
    try {
      return new Preferences(file, await readStored(file, FORMAT));
    } catch (error) {
      console.warn(messages.defaultSettings(messageOf(error)));
      const damaged = error instanceof LabError && error.code === 'invalid';
      const setAside = (): Promise<string | undefined> =>
        rename(file, `${file}.damaged`).then(
          () => file,
          () => undefined,
        );
      return new Preferences(damaged ? await setAside() : undefined);
    }
  }

  get settings(): Settings {
    return { ...DEFAULT_SETTINGS, ...this.stored.settings };
  }

  async updateSettings(changes: Partial<Settings>): Promise<Settings> {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    const names = given.map(([name]) => name);
    await this.change(['settings', ...names], ({ settings }) =>
      Object.assign(settings, Object.fromEntries(given)),
    );
    return this.settings;
  }

  get recent(): RecentWorkspace[] {
    return this.stored.recent.map(({ root, openedAt }) => ({
      root,
      name: path.basename(root),
      openedAt,
      exists: existsSync(root),
    }));
  }

  async remember(root: string): Promise<void> {
    const [openedAt, known] = [Date.now(), viewsIn(this.stored, root)];
    await this.change(['recent', root], (stored) => {
      const opened = { root, openedAt, views: viewsIn(stored, root) ?? { ...known } };
      stored.recent = [opened, ...recentExcept(stored, root)].slice(0, MAX_RECENT);
    });
  }

  async forget(root: string): Promise<void> {
    await this.change(['recent', root], (stored) => {
      stored.recent = recentExcept(stored, root);
    });
  }

  /** `root` is null for what belongs to no workspace. */
  loadView(root: string | null, key: string): string | null {
    const views = viewsIn(this.stored, root) ?? {};
    return Object.hasOwn(views, key) ? views[key] : null;
  }

  async saveView(root: string | null, key: string, value: string): Promise<void> {
    await this.change(['view', root, key], (stored) => {
      const views = viewsIn(stored, root);
      if (views) views[key] = value;
    });
  }

  /** A full or read-only home folder must not keep a student from opening work kept elsewhere. */
  private async change(subject: unknown[], change: Change): Promise<void> {
    change(this.stored);
    if (!this.file) return;
    const key = JSON.stringify(subject);
    this.unsaved.delete(key);
    this.unsaved.set(key, change);
    await this.save(this.file).catch((error: unknown) =>
      console.warn(messages.settingsNotSaved(messageOf(error))),
    );
  }

  /** Another lab may have saved since this one started, so only our own changes are applied. */
  private async save(file: string): Promise<void> {
    const saving = [...this.unsaved];
    await updateStored(file, FORMAT, async () => {
      const merged = await this.reread(file);
      for (const [, change] of saving) change(merged);
      return merged;
    });
    for (const [key, change] of saving)
      if (this.unsaved.get(key) === change) this.unsaved.delete(key);
  }

  private async reread(file: string): Promise<Stored> {
    try {
      return (await readStored(file, FORMAT)) ?? structuredClone(this.stored);
    } catch (error) {
      if (error instanceof LabError && error.code === 'conflict') throw error;
      return structuredClone(this.stored);
    }
  }
}
