import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, cpSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readZip } from '../../../electron/host/workspace/zip.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { AUTHOR, SMALL_TREE, writeFiles } from '../host/history/small-tree.ts';
import { debrisIn, expectValidRepository, sourcesIn } from './evidence.ts';
import { bundleHost, type Host, startHost } from './host-process.ts';

const PAGE = 4096;
const VM = 'kernel/vm.c';

/** The disk is mounted for that one process, and goes with it. */
function onSmallDisk(folder: string) {
  const script = 'mount -t tmpfs -o size=1m tmpfs "$0" && exec "$@"';
  return ['unshare', '--map-root-user', '--mount', 'sh', '-c', script, folder];
}

const [unshare, ...probe] = onSmallDisk(scratchFolder());
const CAN_MOUNT = spawnSync(unshare, [...probe, 'true']).status === 0;
if (!CAN_MOUNT) console.warn('SKIPPED: no disk is really filled, since none can be mounted here.');
const HAS_ULIMIT = process.platform !== 'win32';
if (!HAS_ULIMIT) console.warn('SKIPPED: writes are not cut short, since there is no ulimit.');

/** Text that does not shrink much in a zip or a git object. */
const noise = (bytes: number) => randomBytes(bytes / 2).toString('hex');

function requestsOf({ client }: Host) {
  return {
    save: (text: string) => client.request('files.write', { path: VM, text, revision: null }),
    commit: () => client.request('history.commit', { message: 'Step', author: AUTHOR }),
    restore: () => client.request('history.restore', { version: { kind: 'base' } }),
    handIn: () => client.request('handIn.write', { ids: ['40012345'] }),
    head: async () => (await client.request('history.status', {})).repository.head,
  };
}

test.skipIf(!CAN_MOUNT)('a disk that fills at any point says so, and loses nothing', async () => {
  const mountPoint = scratchFolder();
  const host = await startHost(await bundleHost(), onSmallDisk(mountPoint));
  const disk = `/proc/${host.pid}/root${mountPoint}`;
  const [root, filler, zip] = ['xv6', 'filler', '40012345_hw3.zip'].map(
    (name) => `${disk}/${name}`,
  );
  writeFiles(root, SMALL_TREE);
  await host.client.request('workspace.open', { path: path.join(mountPoint, 'xv6') });
  const { save, commit, restore, handIn, head } = requestsOf(host);

  /** Fills the disk, then frees a page at a time until `work` succeeds. */
  async function squeeze(work: () => Promise<unknown>, unchanged: () => unknown) {
    const before = await unchanged();
    expect(() => appendFileSync(filler, Buffer.alloc(2 << 20))).toThrow('ENOSPC');
    let failures = 0;
    for (let error; (error = await work().then(() => null, String)); failures++) {
      expect(error).toMatch(/^LabError: .*the disk is full/);
      expect(error).not.toContain('.xv6lab-');
      expect([await unchanged(), debrisIn(disk)]).toEqual([before, []]);
      expect(failures, 'pages freed in vain').toBeLessThan(64);
      truncateSync(filler, statSync(filler).size - PAGE);
    }
    expect(failures).toBeGreaterThan(1);
    rmSync(filler);
  }
  const sources = () => sourcesIn(root);

  for (const round of ['the first commit and zip', 'later ones']) {
    const text = noise(4 * PAGE);
    await squeeze(() => save(text), sources);
    expect(sources()[VM], round).toBe(text);
    await squeeze(commit, async () => [sources(), await head()]);
    await squeeze(
      handIn,
      () => statSync(zip, { throwIfNoEntry: false }) && readFileSync(zip, 'hex'),
    );
    expect(String((await readZip(zip)).get(`40012345_hw3/${VM}`)), round).toBe(text);
  }
  const { repository } = await host.client.request('history.status', {});
  expect(repository.uncommitted).toEqual([]);
  await squeeze(restore, sources);
  expect(sources()).toEqual(SMALL_TREE);

  const copy = scratchFolder();
  cpSync(root, copy, { recursive: true });
  expectValidRepository(copy);
});

test.runIf(HAS_ULIMIT)('a limit on file size loses nothing', async () => {
  const [launcher, root] = [await bundleHost(), path.join(scratchFolder(), 'xv6')];
  const start = async (wrapper?: string[]) => {
    const host = await startHost(launcher, wrapper);
    await host.client.request('workspace.open', { path: root });
    return requestsOf(host);
  };
  writeFiles(root, SMALL_TREE);
  const limited = await start(['sh', '-c', 'ulimit -f 32; exec "$@"', 'sh']);
  writeFiles(root, { [VM]: noise(64 * PAGE) });
  const [before, text] = [sourcesIn(root), noise(64 * PAGE)];
  for (const work of [() => limited.save(text), limited.commit, limited.handIn, limited.restore]) {
    await expect(work()).rejects.toThrow('the disk does not allow a file this large');
    expect([sourcesIn(root), debrisIn(path.dirname(root))]).toEqual([before, []]);
    expectValidRepository(root);
  }

  const free = await start();
  await free.save(text);
  expect((await free.commit()).id).toBe(await free.head());
  expect(String((await readZip((await free.handIn()).path)).get(`40012345_hw3/${VM}`))).toBe(text);
});
