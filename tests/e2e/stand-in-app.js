#!/usr/bin/env node
/**
 * Stands in for the desktop app's executable, to test the harness that drives it: `xv6lab serve`
 * and a Chromium window on it, which end together. It shows nothing about Electron.
 */
import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { headlessPath } from '../../build/chromium.js';
import { CHECKOUT } from '../../build/commands.js';

const switches = process.argv.slice(2).filter((argument) => argument.startsWith('-'));
const tree = process.argv.slice(2).filter((argument) => !argument.startsWith('-'));

const server = spawn(process.execPath, [path.join(CHECKOUT, 'dist', 'cli.js'), 'serve', ...tree], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
const [address] = await once(createInterface(server.stdout), 'line');
const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-sync'];
// No name is looked up, so that Chromium's own services reach nothing.
quiet.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server');
const window = spawn(
  headlessPath() ?? chromium.executablePath(),
  ['--headless', '--no-sandbox', '--no-first-run', '--disable-gpu', ...quiet, ...switches, address],
  { stdio: 'inherit' },
);
process.on('SIGTERM', () => window.kill());
await once(window, 'exit');
server.kill();
