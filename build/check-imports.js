/**
 * Checks the source in the current folder against `.dependency-cruiser.js`, and for cycles between
 * folders. dependency-cruiser finds those only among folders, and not through a file beside them.
 */
import { cruise } from 'dependency-cruiser';
import configuration from '../.dependency-cruiser.js';

const SOURCE = ['emulator', 'electron', 'renderer'];

/**
 * For each file or folder, the ones beside it that it imports, each with one import as an example.
 * `a/b/x.ts → a/c/d/y.ts` counts as `a/b/ → a/c/`.
 * @param {import('dependency-cruiser').IModule[]} modules
 */
function siblingGraph(modules) {
  /** @type {Map<string, Map<string, string>>} */
  const graph = new Map();
  for (const { source, dependencies } of modules) {
    for (const { resolved, dependencyTypes } of dependencies) {
      if (!dependencyTypes.includes('local') || resolved === source) continue;
      const paths = [source, resolved].map((file) => file.split(/(?<=\/)/));
      const depth = paths[0].findIndex((part, index) => part !== paths[1][index]) + 1;
      const [from, to] = paths.map((parts) => parts.slice(0, depth).join(''));
      graph.set(from, (graph.get(from) ?? new Map()).set(to, `${source} → ${resolved}`));
    }
  }
  return graph;
}

/**
 * The imports on a shortest way from `start` back to itself, if there is one.
 * @param {Map<string, Map<string, string>>} graph
 * @param {string} start
 */
function cycleThrough(graph, start) {
  /** @type {Map<string, string[]>} */
  const routes = new Map([[start, []]]);
  // A Map's iterator also visits the entries added meanwhile, so this is a breadth-first search.
  for (const [node, route] of routes) {
    for (const [next, example] of graph.get(node) ?? []) {
      if (next === start) return [...route, example];
      if (!routes.has(next)) routes.set(next, [...route, example]);
    }
  }
  return undefined;
}

const { forbidden = [], options } = configuration;
const { output } = await cruise(SOURCE, { ...options, validate: true, ruleSet: { forbidden } });
const { modules, summary } = /** @type {import('dependency-cruiser').ICruiseResult} */ (output);

const errors = summary.violations.map(({ rule, from, to, cycle }) => {
  const files = [from, ...(cycle?.map(({ name }) => name) ?? [to])];
  const { comment } = forbidden.find(({ name }) => name === rule.name) ?? {};
  return `${rule.name}: ${files.join(' → ')}\n    ${comment}`;
});
const graph = siblingGraph(modules);
for (const folder of [...graph.keys()].filter((node) => node.endsWith('/'))) {
  const cycle = cycleThrough(graph, folder);
  if (cycle) errors.push([`folder-cycle: ${folder}`, ...cycle].join('\n    '));
}

for (const error of errors) console.error(error);
if (errors.length > 0) process.exitCode = 1;
