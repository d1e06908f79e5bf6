/** `node --import tsx tests/build/try-installed.ts COMMAND RESOURCES` tries a student package. */
import assert from 'node:assert/strict';
import setup from '../support/scratch-root.ts';
import { InstalledCommand } from './installed-command.ts';
import { filesIn, givenAway, missingFromManual } from './package-contents.ts';

const [command, resources] = process.argv.slice(2);
const cleanUp = setup();
try {
  const files = filesIn(resources);
  assert.ok(files.has('app.asar/dist/main.js'), `${resources} is not the app's resources.`);
  assert.deepEqual(givenAway(files), []);
  assert.deepEqual(missingFromManual(files, 'lab/'), []);
  await new InstalledCommand(command).works();
  console.log(`${command} builds, boots, checks and serves, and has no solution.`);
} finally {
  cleanUp();
}
