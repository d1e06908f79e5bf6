/** The state that the core and several features share. */
import { create } from 'zustand';
import type { LabState } from '../../electron/protocol/api.ts';

type WorkspaceState = Pick<
  LabState,
  'version' | 'nativeDialogs' | 'recent' | 'suggestedFolder' | 'workspace'
>;

export const useWorkspace = create<WorkspaceState & { opening: boolean }>(() => ({
  version: '',
  nativeDialogs: false,
  recent: [],
  suggestedFolder: '',
  workspace: null,
  opening: false,
}));

export function useHasWorkspace(): boolean {
  return useWorkspace(({ workspace }) => workspace !== null);
}

/** `exam` is null unless this computer's policy sets one. */
export const useExam = create<Pick<LabState, 'exam'>>(() => ({ exam: null }));

export function useInExam(): boolean {
  return useExam(({ exam }) => exam !== null);
}

export function useChecksAllowed(): boolean {
  return useExam(({ exam }) => exam?.checks ?? true);
}

/** Whether the machine is a recording, and whether it is at a past moment. The debugger sets both. */
export const useReplay = create(() => ({ replaying: false, past: false }));

/** A recording is shown on the workbench even when no workspace is open. */
export function hasWorkbench(): boolean {
  return useWorkspace.getState().workspace !== null || useReplay.getState().replaying;
}
