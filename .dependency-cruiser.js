/** Which code may import which. `npm run imports` enforces it, type-only imports included. */

/** Lowest first. Folders that share a layer may not import each other. */
const HOST_LAYERS = [
  ['platform'],
  ['workspace'],
  ['toolchain'],
  ['symbols', 'doctor', 'explain'],
  ['machine'],
  ['course', 'debug'],
  ['checks', 'handout', 'history', 'qemu'],
  ['hand-in', 'authoring'],
  ['grading', 'exam', 'phases'],
  ['server'],
];
/** These stand on the machine, which is all the rest of `emulator/`. */
const EMULATOR_LAYERS = ['inspect', 'kernel', 'rules', 'debug'];

/** @typedef {import('dependency-cruiser').IRegularForbiddenRuleType} Rule */

/** @param {string[]} names */
const oneOf = (names) => `(?:${names.join('|')})`;

/**
 * @param {string} name
 * @param {string} comment
 * @param {Rule['from']} from
 * @param {Rule['to']} to
 * @returns {Rule}
 */
const forbid = (name, comment, from, to) => ({ name, severity: 'error', comment, from, to });

/** For each top-level folder, the others that it may import. */
const MAY_IMPORT = {
  emulator: [],
  'electron/protocol': [],
  'electron/host': ['electron/protocol', 'emulator'],
  'electron/cli': ['electron/protocol', 'electron/host', 'emulator'],
  'electron/main': ['electron/protocol', 'electron/host'],
  renderer: ['electron/protocol'],
};

const topLevel = Object.entries(MAY_IMPORT).map(([folder, allowed]) =>
  forbid(
    'top-level',
    'Imports run one way: renderer → protocol ← host → emulator.',
    { path: `^${folder}/` },
    { path: `^${oneOf(Object.keys(MAY_IMPORT))}/`, pathNot: `^${oneOf([folder, ...allowed])}/` },
  ),
);

const hostLayers = HOST_LAYERS.flatMap((layer, index) =>
  layer.map((folder) =>
    forbid(
      'host-layers',
      'A folder of the host imports only those before it in HOST_LAYERS, and never lab.ts.',
      { path: `^electron/host/${folder}/` },
      {
        path: '^electron/host/',
        pathNot: `^electron/host/${oneOf([folder, ...HOST_LAYERS.slice(0, index).flat()])}/`,
      },
    ),
  ),
);

const emulatorLayers = EMULATOR_LAYERS.map((folder, index) =>
  forbid(
    'emulator-layers',
    `The emulator's layers are the machine, then ${EMULATOR_LAYERS.join(', ')}.`,
    { path: '^emulator/', pathNot: `^emulator/${oneOf(EMULATOR_LAYERS.slice(index))}/` },
    { path: `^emulator/${folder}/` },
  ),
);

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    forbid('file-cycle', 'Move what these files share into one of them.', {}, { circular: true }),
    ...topLevel,
    ...hostLayers,
    ...emulatorLayers,
    forbid(
      'host-folder-without-layer',
      'Add the new folder to HOST_LAYERS in .dependency-cruiser.js.',
      {},
      { path: '^electron/host/[^/]+/', pathNot: `^electron/host/${oneOf(HOST_LAYERS.flat())}/` },
    ),
    forbid(
      'core-imports-feature',
      "A feature registers itself with the window's core, which imports none.",
      { path: '^renderer/core/' },
      { path: '^renderer/', pathNot: '^renderer/core/' },
    ),
    forbid(
      'emulator-imports-package',
      'The emulator has no dependencies, not even on Node.',
      { path: '^emulator/' },
      { dependencyTypesNot: ['local'] },
    ),
    forbid(
      'node-outside-host',
      'This code also runs outside Node.',
      { path: '^(renderer|electron/protocol)/' },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'electron-outside-main',
      'Only electron/main imports Electron.',
      { path: '^(renderer|electron)/', pathNot: '^electron/main/' },
      // The second form is for entry points that only Electron itself can resolve.
      { path: ['node_modules/electron/', '^electron(/[a-z]+|)$'] },
    ),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
