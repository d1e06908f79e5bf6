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
