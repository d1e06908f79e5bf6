import { extractAll } from '@electron/asar';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { deadLinks } from './dead-links.ts';

const ASSIGNMENTS = path.join(CHECKOUT, 'xv6', 'assignments');
const ASSIGNMENT = path.join(ASSIGNMENTS, 'cow');
/** It shows some of the solution's code. */
export const REPORT_SCREENSHOT = path.join(ASSIGNMENT, 'report.png');

/** Every file under a folder by its path, with the files inside an asar in place of it. */
export function filesIn(folder: string): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  for (const entry of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const [file, name] = [path.join(folder, entry), entry.replaceAll(path.sep, '/')];
    if (name.endsWith('.asar')) {
      const unpacked = scratchFolder();
      extractAll(file, unpacked);
      for (const [inner, data] of filesIn(unpacked)) files.set(`${name}/${inner}`, data);
    } else if (statSync(file).isFile()) {
      files.set(name, readFileSync(file));
    }
  }
  return files;
}

/** Letters and digits alone, so that neither layout nor a bundler's quoting hides a line. */
function lettersAndDigits(text: string) {
  return text.replace(/\\[nrt]|[^a-z0-9]/gi, '');
}

/** The handout may mention a shorter line too, such as `release(&kref.lock);`. */
const MIN_LINE_LENGTH = 24;
const FORBIDDEN_NAME = /(^|\/)(solution|tests?)\/|(^|\/)(report\.|mistakes\.json$)|\.(map|tsx?)$/;

/** A handout may state an interface, and a check may use a system call as the solution's test does. */
const SHARED_LINES_ALLOWED = 3;

/** The distinct lines of these texts that the starter does not have. */
function linesOf(texts: Buffer[]) {
  const starter = lettersAndDigits(
    [...filesIn(path.join(CHECKOUT, 'xv6', 'starter')).values()].join('\n'),
  );
  return [...new Set(texts.flatMap((data) => String(data).split('\n')).map((line) => line.trim()))]
    .map((line) => ({ line, mark: lettersAndDigits(line) }))
    .filter(({ mark }) => mark.length >= MIN_LINE_LENGTH && !starter.includes(mark));
}

/** For each assignment, the lines that only its solution has, and how many of them a file may share. */
function solutions() {
  return readdirSync(ASSIGNMENTS).map((id) => {
    const files = [...filesIn(path.join(ASSIGNMENTS, id, 'solution'))];
    if (id !== 'cow') {
      const code = files.flatMap(([name, data]) => (name.endsWith('.c') ? [data] : []));
      return { lines: linesOf(code), allowed: SHARED_LINES_ALLOWED };
    }
    const report = readFileSync(path.join(ASSIGNMENT, 'report.md'));
    return { lines: linesOf([...files.map(([, data]) => data), report]), allowed: 0 };
  });
}

/** The files of the assignments' starters that a package lacks. `folder` holds its `xv6/`. */
export function missingStarters(files: Map<string, Buffer>, folder = ''): string[] {
  return [...filesIn(ASSIGNMENTS)]
    .filter(([name]) => /^[^/]+\/starter\//.test(name))
    .filter(([name, data]) => !files.get(`${folder}xv6/assignments/${name}`)?.equals(data))
    .map(([name]) => name);
}

/** Says what in these files gives the solution away, by name or by content. */
export function givenAway(files: Map<string, Buffer>): string[] {
  const secrets = solutions();
  const screenshot = readFileSync(REPORT_SCREENSHOT);
  const compiler = `@zigc/${process.platform}-${process.arch}/bin/`;
  return [...files].flatMap(([name, data]) => {
    // It is large, and is its publisher's file if it is the same as the checkout's.
    const published = name.includes(compiler) && name.slice(name.indexOf(compiler));
    if (published && data.equals(readFileSync(path.join(CHECKOUT, 'node_modules', published))))
      return [];
    const text = data.toString('latin1');
    const content = lettersAndDigits(text);
    const found = secrets.flatMap(({ lines, allowed }) => {
      const shared = lines.filter(({ mark }) => content.includes(mark)).map(({ line }) => line);
      return shared.length > allowed ? shared : [];
    });
    if (name.endsWith('/assignment.json') && /"hidden"\s*:\s*true/.test(text))
      found.push('a hidden check');
    if (FORBIDDEN_NAME.test(name)) found.push('its name');
    if (/sourceMappingURL=data:application\/json;base64,\w/.test(text)) found.push('a source map');
    if (data.includes(screenshot) || text.includes(screenshot.toString('base64', 0, 300)))
      found.push('the screenshot');
    return found.map((what) => `${name}: ${what}`);
  });
}

/** The pages that students need and `folder` lacks, and the dead links in the manual that it has. */
export function missingFromManual(files: Map<string, Buffer>, folder = ''): string[] {
  const needed = ['README.md', 'docs/student.md', 'docs/student.fa.md'];
  const pages = [...files.keys()].filter(
    (name) =>
      name.endsWith('.md') && (name === `${folder}README.md` || name.startsWith(`${folder}docs/`)),
  );
  return [
    ...needed.filter((name) => !files.has(folder + name)),
    ...deadLinks(pages, (name) => files.get(name)),
  ];
}
