import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { LabError, messageOf } from '../protocol/errors.ts';
import { z } from '../protocol/schema.ts';
import { DEFAULT_SETTINGS, Settings } from '../protocol/settings.ts';
import type { RecentWorkspace } from '../protocol/workspace.ts';
import { dataPath } from './locations.ts';
import { readStored, writeStored } from './stored-json.ts';
import { words } from './words.ts';

const MAX_RECENT = 12;

const Views = z.record(z.string(), z.string());
const Stored = z.object({
  settings: Settings.partial(),
  views: Views,
  recent: z.array(z.object({ root: z.string(), openedAt: z.number(), views: Views })),
});
type Stored = z.infer<typeof Stored>;
const FORMAT = { version: 1, schema: Stored };

/** Settings, recent workspaces and the window's own state, in one file of the user's. */
export class Preferences {
  /** Undefined when the file must be left as it is: changes then last until the lab closes. */
  private readonly file: string | undefined;
  private readonly stored: Stored;

  private constructor(file: string | undefined, stored: Stored | undefined) {
    this.file = file;
    this.stored = stored ?? { settings: {}, views: {}, recent: [] };
  }

  /** The lab starts whatever the state of the file. */
  static async load(): Promise<Preferences> {
    const file = dataPath('preferences.json');
    try {
      return new Preferences(file, await readStored(file, FORMAT));
    } catch (error) {
      console.warn(words.defaultSettings(messageOf(error)));
      const damaged = error instanceof LabError && error.code === 'invalid';
      const setAside = (): Promise<string | undefined> =>
        rename(file, `${file}.damaged`).then(
          () => file,
          () => undefined,
        );
      return new Preferences(damaged ? await setAside() : undefined, undefined);
    }
  }

  get settings(): Settings {
    return { ...DEFAULT_SETTINGS, ...this.stored.settings };
  }

  async updateSettings(changes: Partial<Settings>): Promise<Settings> {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    Object.assign(this.stored.settings, Object.fromEntries(given));
    await this.save();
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
    const opened = { root, openedAt: Date.now(), views: this.views(root) };
    this.stored.recent = [opened, ...this.recentExcept(root)].slice(0, MAX_RECENT);
    await this.save();
  }

  async forget(root: string): Promise<void> {
    this.stored.recent = this.recentExcept(root);
    await this.save();
  }

  /** `root` is null for what belongs to no workspace. */
  loadView(root: string | null, key: string): string | null {
    const views = this.views(root);
    return Object.hasOwn(views, key) ? views[key] : null;
  }

  async saveView(root: string | null, key: string, value: string): Promise<void> {
    this.views(root)[key] = value;
    await this.save();
  }

  private views(root: string | null): Record<string, string> {
    if (root === null) return this.stored.views;
    return this.stored.recent.find((entry) => entry.root === root)?.views ?? {};
  }

  private recentExcept(root: string): Stored['recent'] {
    return this.stored.recent.filter((entry) => entry.root !== root);
  }

  /** A full or read-only home folder must not keep a student from opening work kept elsewhere. */
  private async save(): Promise<void> {
    if (!this.file) return;
    await writeStored(this.file, FORMAT, this.stored).catch((error: unknown) =>
      console.warn(words.settingsNotSaved(messageOf(error))),
    );
  }
}
