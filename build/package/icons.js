/** Each system's icons, drawn from the window's. Every size is drawn anew, and none is scaled. */
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { CHECKOUT } from '../commands.js';

const LINUX_SIZES = [16, 24, 32, 48, 64, 128, 256, 512];
const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256];
const MAC_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };

await initWasm(readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));

/**
 * @param {string} svg
 * @param {number} size
 */
function draw(svg, size) {
  return Buffer.from(new Resvg(svg, { fitTo: { mode: 'width', value: size } }).render().asPng());
}

/**
 * macOS expects a rounded tile with a margin, where the others take the bare mark.
 * @param {string} svg
 */
function onTile(svg) {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1024 1024">
    <rect x="100" y="100" width="824" height="824" rx="185" fill="#1c1f26"/>
    ${svg.replace('<svg', '<svg x="222" y="222" width="570" height="570"')}
  </svg>`;
}

/**
 * A count, a directory of 16-byte entries, then the images.
 * @param {string} svg
 */
function ico(svg) {
  const images = WINDOWS_SIZES.map((size) => draw(svg, size));
  const directory = Buffer.alloc(6 + 16 * images.length);
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(images.length, 4);
  let offset = directory.length;
  images.forEach((image, index) => {
    const entry = directory.subarray(6 + 16 * index);
    // Width and height, with 0 for 256; then one plane of 32 bits.
    entry.fill(WINDOWS_SIZES[index] % 256, 0, 2);
    entry.writeUInt16LE(1, 4);
    entry.writeUInt16LE(32, 6);
    entry.writeUInt32LE(image.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += image.length;
  });
  return Buffer.concat([directory, ...images]);
}

/**
 * An ICNS file, and each image in it, is a type and a length that counts these eight bytes too.
 * @param {string} type
 * @param {Buffer} body
 */
function chunk(type, body) {
  const head = Buffer.alloc(8, type);
  head.writeUInt32BE(8 + body.length, 4);
  return Buffer.concat([head, body]);
}

/** @param {string} svg */
function icns(svg) {
  const images = Object.entries(MAC_SIZES).map(([type, size]) => chunk(type, draw(svg, size)));
  return chunk('icns', Buffer.concat(images));
}

/** @param {string} folder */
export async function writeIcons(folder) {
  const svg = await readFile(path.join(CHECKOUT, 'renderer', 'icon.svg'), 'utf8');
  await mkdir(folder, { recursive: true });
  for (const size of LINUX_SIZES) {
    await writeFile(path.join(folder, `${size}x${size}.png`), draw(svg, size));
  }
  await writeFile(path.join(folder, 'icon.ico'), ico(svg));
  await writeFile(path.join(folder, 'icon.icns'), icns(onTile(svg)));
}
