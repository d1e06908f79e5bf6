import fc from 'fast-check';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readZip } from '../../../electron/host/workspace/zip.ts';
import { AUTHOR, newFolder } from '../host/history/small-tree.ts';
import { debrisIn, expectValidRepository, sourcesIn, type Texts } from './evidence.ts';
import { bundleHost, type Host, startHost } from './host-process.ts';

const KILLS = 100;
const EDITED = ['kernel/vm.c', 'user/cow.c'];

/** A request to be cut short. */
interface Operation {
  run(): Promise<unknown>;
  /** The sources once it is done, if it changes them. */
  after?: Texts;
  /** Judges what else it left. `done` says whether it was acknowledged. */
  judge?(done: boolean, next: Host['client']): Promise<void>;
}

/** What a student was told is safe. */
class Student {
  readonly root = newFolder();
  readonly folder = path.dirname(this.root);
  readonly zip = path.join(this.folder, '40012345_hw3.zip');
  saved = sourcesIn(this.root);
  commits: { id: string; files: Texts }[] = [];
  client!: Host['client'];
  private edits = 0;

  newText() {
    return `// ویرایش ${++this.edits}\n`.repeat(200);
  }

  async edit() {
    for (const name of EDITED) {
      const text = this.newText();
      await this.client.request('files.write', { path: name, text, revision: null });
      this.saved = { ...this.saved, [name]: text };
    }
  }

  async commit() {
    const { id } = await this.client.request('history.commit', { message: 'Step', author: AUTHOR });
    this.commits.push({ id, files: this.saved });
  }
}

async function prepareCommit(student: Student): Promise<Operation> {
  await student.edit();
  return {
    run: () => student.commit(),
    async judge(done, next) {
      const { repository } = await next.request('history.status', {});
      expect(repository.refusal).toBeNull();
      // The commit holds both edits or neither, and can be made again.
      const waiting = repository.uncommitted.map((change) => change.path);
      expect(done ? [[]] : [[], EDITED]).toContainEqual(waiting);
      if (waiting.length > 0) await student.commit();
      const from = waiting.length > 0 ? student.commits.at(-1)!.id : repository.head!;
      const { commits } = await next.request('history.log', { from, skip: 0 });
      const acknowledged = student.commits.map(({ id }) => id);
      expect(commits.map(({ id }) => id)).toEqual(expect.arrayContaining(acknowledged));
      if (!acknowledged.includes(from)) student.commits.push({ id: from, files: student.saved });
    },
  };
}

const OPERATIONS: Record<string, (student: Student) => Promise<Operation>> = {
  async save(student) {
    await student.edit();
    const [name, text] = [EDITED[0], student.newText()];
    return {
      run: () => student.client.request('files.write', { path: name, text, revision: null }),
      after: { ...student.saved, [name]: text },
    };
  },

  'first commit'(student) {
    rmSync(path.join(student.root, '.git'), { recursive: true, force: true });
    student.commits = [];
    return prepareCommit(student);
  },

  commit: prepareCommit,

  async restore(student) {
    rmSync(path.join(student.root, '.xv6lab', 'kept'), { recursive: true, force: true });
    await student.edit();
    const [{ id, files }, before] = [student.commits[0], student.saved];
    return {
      run: () => student.client.request('history.restore', { version: { kind: 'commit', id } }),
      after: files,
      async judge(_done, next) {
        // However far it got, the edits that were never committed are on disk or can be got back.
        for (const { id } of (await next.request('history.status', {})).kept) {
          await next.request('history.restore', { version: { kind: 'kept', id } });
        }
        expect((student.saved = sourcesIn(student.root))).toEqual(before);
      },
    };
  },

  async 'hand-in'(student) {
    await student.edit();
    const zipNow = () => (existsSync(student.zip) ? readFileSync(student.zip, 'hex') : undefined);
    const old = zipNow();
    return {
      run: () => student.client.request('handIn.write', { ids: ['40012345'] }),
      async judge(done) {
        if (!done && zipNow() === old) return;
        const inZip = [...(await readZip(student.zip))].map(([name, data]) => [name, `${data}`]);
        const base = readFileSync(path.join(student.root, '.xv6lab', 'base.zip'));
        expect(inZip).toEqual([
          ...EDITED.map((name) => [`40012345_hw3/${name}`, student.saved[name]]),
          ['40012345_hw3/.xv6lab/base.zip', `${base}`],
        ]);
      },
    };
  },
};

function expectEachFileWhole(student: Student, { after }: Operation, done: boolean) {
  const [found, fresh] = [sourcesIn(student.root), after ?? student.saved];
  for (const name of Object.keys({ ...student.saved, ...fresh, ...found })) {
    const allowed = done ? [fresh[name]] : [student.saved[name], fresh[name]];
    expect(allowed.includes(found[name]), `${name} is neither old nor new`).toBe(true);
  }
  student.saved = found;
}

test(`${KILLS} kills lose no saved work and leave no half-written file`, async () => {
  const launcher = await bundleHost();
  const student = new Student();
  async function start() {
    const host = await startHost(launcher);
    student.client = host.client;
    await host.client.request('workspace.open', { path: student.root });
    expect(debrisIn(student.folder)).toEqual([]);
    return host;
  }

  // A rehearsal with no kill shows how many calls to the disk each operation makes.
  let host = await start();
  const kinds = [];
  for (const [name, prepare] of Object.entries(OPERATIONS)) {
    const operation = await prepare(student);
    host.fuse = Infinity;
    await operation.run();
    host.fuse = undefined;
    kinds.push({ name, prepare, calls: host.calls, inside: 0, midWrite: 0 });
    expectEachFileWhole(student, operation, true);
    await operation.judge?.(true, host.client);
  }
  await host.quit();
  host = await start();

  const draws = fc.sample(fc.noBias(fc.integer({ min: 0, max: 999 })), KILLS);
  for (const [round, draw] of draws.entries()) {
    const kind = kinds[round % kinds.length];
    const operation = await kind.prepare(student);
    // Each operation reads first and writes last, so late moments are drawn more often.
    host.fuse = Math.ceil(kind.calls * (1 - (draw / 1000) ** 2));
    const done = await operation.run().then(
      () => true,
      (error: Error) => {
        expect(error.message).toMatch(/connection to the lab is closed/);
        return false;
      },
    );
    await host.kill();
    if (!done) kind.inside++;
    if (!done && debrisIn(student.folder).length > 0) kind.midWrite++;

    expectEachFileWhole(student, operation, done);
    expectValidRepository(student.root);
    host = await start();
    await operation.judge?.(done, host.client);
  }

  console.table(kinds, ['name', 'calls', 'inside', 'midWrite']);
  for (const { name, inside, midWrite } of kinds) {
    expect(inside, `kills before a ${name} was acknowledged`).toBeGreaterThanOrEqual(10);
    expect(midWrite, `kills while a ${name} was writing`).toBeGreaterThan(0);
  }
}, 900_000);
