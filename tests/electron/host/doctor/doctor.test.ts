import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { runDoctor } from '../../../../electron/host/doctor/doctor.ts';
import { DoctorItem } from '../../../../electron/protocol/build.ts';
import { CAN_STAND_IN, standInDocker } from '../toolchain/stand-in-docker.ts';
import { setVariable, write } from '../toolchain/trees.ts';

async function examine() {
  const items = (await runDoctor()).map((item) => DoctorItem.parse(item));
  for (const { status, remedy } of items) expect(remedy === null).toBe(status === 'ok');
  return Object.fromEntries(items.map((item) => [item.id, item]));
}

describe('the doctor', () => {
  it('finds no problem on a computer with nothing installed', async () => {
    standInDocker('absent');
    expect(await examine()).toMatchObject({
      embedded: { status: 'ok', detail: expect.stringMatching(/^clang version \d+.* and LLD \d+/) },
      storage: { status: 'ok' },
      container: { status: 'absent' },
      host: { status: 'absent' },
      qemu: { status: 'absent' },
      gdb: { status: 'absent' },
    });
  });

  it('reports a home folder that cannot be written', async () => {
    const { folder } = standInDocker('absent');
    write(folder, { file: '' });
    setVariable('XV6LAB_HOME', path.join(folder, 'file'));
    expect((await examine()).storage).toMatchObject({
      status: 'problem',
      remedy: expect.stringContaining('XV6LAB_HOME'),
    });
  });

  it.skipIf(!CAN_STAND_IN)('reports an engine that is stopped', async () => {
    standInDocker('stopped');
    expect((await examine()).container).toMatchObject({
      status: 'problem',
      detail: expect.stringContaining('Start Docker'),
    });
  });

  it.skipIf(!CAN_STAND_IN)('follows the image from missing, to archived, to loaded', async () => {
    const { folder } = standInDocker('running');
    expect((await examine()).container).toMatchObject({
      status: 'absent',
      remedy: expect.stringContaining('npm run image'),
    });
    write(folder, { archive: 'image' });
    expect((await examine()).container).toMatchObject({
      status: 'ok',
      detail: expect.stringContaining('first use'),
    });
    write(folder, { image: 'image' });
    expect((await examine()).container).toMatchObject({
      status: 'problem',
      detail: expect.stringContaining('no runtime here'),
    });
  });
});
