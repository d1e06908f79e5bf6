import { create } from 'zustand';
import type { ExamStatus } from '../../electron/protocol/exam.ts';

/** `exam` is null unless this computer's policy sets one. */
export const useExam = create<{ exam: ExamStatus | null }>(() => ({ exam: null }));
