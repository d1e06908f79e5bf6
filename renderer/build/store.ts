import { create } from 'zustand';
import type { BuildProgress, BuildReport } from '../../electron/protocol/build.ts';
import { onEvent } from '../core/index.ts';

interface BuildState {
  report: BuildReport | null;
  /** The user programs that the last build was told to leave out. */
  leftOut: string[];
  progress: BuildProgress | null;
  log: string[];
}

const MAX_LOG_LINES = 1000;

export const NO_BUILD: BuildState = { report: null, leftOut: [], progress: null, log: [] };

export const useBuild = create<BuildState>(() => NO_BUILD);

export function beginBuild(): void {
  useBuild.setState({ progress: null, log: [] });
}

export function endBuild(report: BuildReport, leftOut: string[]): void {
  useBuild.setState({ report, leftOut });
}

export function startBuild(): void {
  onEvent('build.progress', ({ message, fraction }) => {
    useBuild.setState(({ log, progress }) => ({
      progress: { message, fraction: fraction ?? progress?.fraction ?? null },
      log: log.at(-1) === message ? log : [...log, message].slice(-MAX_LOG_LINES),
    }));
  });
}
