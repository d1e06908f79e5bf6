import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const NODE = { regex: '^node:', message: 'This layer also runs outside Node.' };
const ELECTRON = { regex: '^electron(/|$)', message: 'Only electron/main imports Electron.' };
const PACKAGES = { regex: '^[^.]', message: 'The emulator has no dependencies.' };

/** Imports run one way: renderer → protocol ← host → emulator. */
function layer(files, forbiddenFolders, ...patterns) {
  const folders = {
    regex: `^\\.\\./(.*/)?(${forbiddenFolders.join('|')})/`,
    message: 'Imports run one way: renderer → protocol ← host → emulator.',
  };
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [folders, ...patterns] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['*.{js,ts}', 'build/**', 'tests/**'], languageOptions: { globals: globals.node } },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['{emulator,electron,renderer}/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      eqeqeq: 'error',
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  layer(['emulator/**'], ['electron', 'renderer'], PACKAGES),
  layer(['electron/protocol/**'], ['emulator', 'renderer', 'host', 'main', 'cli'], NODE, ELECTRON),
  layer(['electron/host/**'], ['renderer', 'main', 'cli'], ELECTRON),
  layer(['electron/cli/**'], ['renderer', 'main'], ELECTRON),
  layer(['electron/main/**'], ['renderer', 'emulator', 'cli']),
  layer(['renderer/**'], ['emulator', 'host', 'main', 'cli'], NODE, ELECTRON),
);
