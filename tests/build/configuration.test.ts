import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { configuration } from '../../build/package/configuration.js';
import { writeIcons } from '../../build/package/icons.js';
import { scratchFolder } from '../support/scratch.ts';

const validate = (config) => validateConfiguration(config, { isEnabled: false });

test.each(['linux', 'win32', 'darwin'])("%s fits electron-builder's schema", async (platform) => {
  const config = configuration('staged', { platform, out: 'out', maintainer: 'Course Staff' });
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, nsis: { oneClik: false } })).rejects.toThrow('nsis');
});

test('the icon files hold whole images of the sizes that they state', async () => {
  const folder = scratchFolder();
  await writeIcons(folder);
  const widthOf = (png: Buffer) => {
    expect(png.toString('latin1')).toMatch(/^\x89PNG.*IEND.{4}$/s);
    return png.readUInt32BE(16);
  };

  const ico = readFileSync(path.join(folder, 'icon.ico'));
  const stated = Array.from({ length: ico.readUInt16LE(4) }, (_, index) => {
    const entry = ico.subarray(6 + 16 * index);
    const image = ico.subarray(entry.readUInt32LE(12)).subarray(0, entry.readUInt32LE(8));
    expect(widthOf(image)).toBe(entry[0] || 256);
    return entry[0] || 256;
  });
  expect(stated).toContain(256);

  const icns = readFileSync(path.join(folder, 'icon.icns'));
  expect([icns.toString('latin1', 0, 4), icns.readUInt32BE(4)]).toEqual(['icns', icns.length]);
  const widths = {};
  for (let at = 8; at < icns.length; at += icns.readUInt32BE(at + 4)) {
    const image = icns.subarray(at + 8, at + icns.readUInt32BE(at + 4));
    widths[icns.toString('latin1', at, at + 4)] = widthOf(image);
  }
  expect(widths).toMatchObject({ ic07: 128, ic09: 512, ic10: 1024 });
});
