import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hashProctorCode } from '../../electron/host/exam/proctor-code.ts';
import { scratchFolder } from './scratch.ts';

export const PROCTOR_CODE = 'hall-1405-east';

/** Writes files into a folder, making the folders between. Returns the folder. */
export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

export function jsonFile(name: string, value: unknown, folder = scratchFolder()) {
  return path.join(writeFiles(folder, { [name]: JSON.stringify(value) }), name);
}

/** A policy for `XV6LAB_POLICY`, whose exam keeps its files in `folder`. */
export async function examPolicy(exam: object = {}, more: object = {}) {
  const usual = { title: 'Midterm', folder: 'room', minutes: 90 };
  const proctorCode = await hashProctorCode(PROCTOR_CODE);
  const file = jsonFile('policy.json', {
    version: 1,
    exam: { ...usual, proctorCode, ...exam },
    ...more,
  });
  return { file, folder: path.join(path.dirname(file), 'room') };
}
