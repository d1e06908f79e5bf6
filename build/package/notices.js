/** Third-party notices, made from what the bundler took in and what a package adds to it. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../commands.js';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)\b(?!.*\.[cm]?js$)/i;
const LICENCES = path.join(CHECKOUT, 'build', 'package', 'licences');
const RULE = '='.repeat(80);

/** The compiler's package has only its packager's licence, so we keep those of its parts. */
const COMPILER_PARTS = [
  { title: 'Zig', file: 'zig.txt' },
  { title: 'LLVM, Clang, LLD and libc++', file: 'llvm.txt' },
  { title: 'zlib', file: 'zlib.txt' },
  { title: 'Zstandard', file: 'zstd.txt' },
  { title: 'musl', file: 'musl.txt', platform: 'linux' },
  { title: 'MinGW-w64', file: 'mingw-w64.txt', platform: 'win32' },
];

/**
 * @param {string} title
 * @param {string[]} texts
 */
function section(title, texts) {
  const body = texts.map((text) => text.replaceAll('\r\n', '\n').trimEnd()).join('\n\n');
  return `\n${RULE}\n${title}\n${RULE}\n\n${body}\n`;
}

/** @param {string} folder */
function packageSection(folder) {
  const read = (/** @type {string} */ name) => readFileSync(path.join(folder, name), 'utf8');
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .sort()
    .map(read);
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} is bundled, but states no licence.`);
    const by = author ? `, by ${author.name ?? author},` : '';
    texts.push(`This package${by} names the ${license} licence, and comes without its text.`);
  }
  return section(`${name} ${version}${license ? ` (${license})` : ''}`, texts);
}

/** Its package refers to the LGPL without including it. */
function sevenZipSection() {
  const folder = path.join(CHECKOUT, 'node_modules', '7z-wasm');
  const note = `7-Zip is the two files in dist/7zip, unchanged from the package 7z-wasm. You may replace them.
Their source is at https://www.7-zip.org and https://github.com/use-strict/7z-wasm.
Its RAR code may not be used to develop a RAR (WinRAR) compatible archiver.`;
  const texts = [path.join(folder, 'unRarLicense.txt'), path.join(LICENCES, 'lgpl-2.1.txt')];
  return (
    packageSection(folder) +
    section('7-Zip', [note, ...texts.map((file) => readFileSync(file, 'utf8'))])
  );
}

/** Its package has only its packager's licence. Emscripten compiled it, and linked in musl. */
function clangFormatSections() {
  return [
    ['LLVM, Clang and libc++', 'llvm.txt'],
    ['Emscripten', 'emscripten.txt'],
    ['musl', 'musl.txt'],
  ]
    .map(([title, file]) =>
      section(`${title}, in clang-format`, [readFileSync(path.join(LICENCES, file), 'utf8')]),
    )
    .join('');
}

/** @param {string[]} inputs The bundler's, relative to the checkout and with forward slashes. */
export function bundledNotices(inputs) {
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const sections = [...new Set(folders)].map((folder) =>
    packageSection(path.resolve(CHECKOUT, folder)),
  );
  const heading = 'xv6 Lab includes the software and fonts below, each under its own licence.\n';
  return (
    heading + [...new Set(sections)].sort().join('') + sevenZipSection() + clangFormatSections()
  );
}

/**
 * What a desktop package has besides the bundles.
 * @param {{ platform: string, compiler: string, image?: string }} parts
 */
export function desktopNotices({ platform, compiler, image }) {
  const chromium = `The licences of Chromium, Node.js and the rest of Electron's parts are in
LICENSES.chromium.html, which is installed with the lab.`;
  const debian = `It is made of Debian's packages, GCC and GNU make among them. Their licences are in
/copyrights.tar.gz and /usr/share/common-licenses inside the image, and their names and
versions in its /var/lib/dpkg/status.`;
  return [
    packageSection(path.join(CHECKOUT, 'node_modules', 'electron')),
    section('Chromium and Node.js', [chromium]),
    packageSection(compiler),
    ...COMPILER_PARTS.filter((part) => (part.platform ?? platform) === platform).map((part) =>
      section(`${part.title}, in the embedded compiler`, [
        readFileSync(path.join(LICENCES, part.file), 'utf8'),
      ]),
    ),
    image ? section('The container image', [debian]) : '',
  ].join('');
}
