import { type ReactNode, useCallback } from 'react';
import type { PhaseProgress } from '../../electron/protocol/course.ts';
import { request, showErrors, useLoaded, useWorkspace } from '../core/index.ts';
import { openAtPhase, startAssignment } from './actions.ts';
import { messages } from './messages.ts';
import { PhaseList } from './phase-list.tsx';

/** On the welcome screen: the course, with the progress of the tree that was open last. */
export function CourseCard(): ReactNode {
  const { recent, opening } = useWorkspace();
  const tree = recent.find(({ exists }) => exists);
  const root = tree?.root;
  const load = useCallback(
    // If the tree cannot be read, opening it says why.
    () => request('course.progress', { root }).catch(() => request('course.progress', {})),
    [root],
  );
  const { value, loading } = useLoaded(load, null);
  const phases = value?.phases ?? [];
  if (phases.length < 2) return loading && <div className="course-pending" />;
  const shown = phases.some(({ state }) => state === 'current') ? tree : undefined;
  const choose = (phase: PhaseProgress): void =>
    showErrors(shown ? openAtPhase(shown.root, phase, phases) : startAssignment(phase.id));
  return (
    <section className="course-card" aria-label={messages.course}>
      <h2>
        {messages.course}
        {shown && (
          <bdi className="clip soft" title={shown.root}>
            {shown.name}
          </bdi>
        )}
      </h2>
      <PhaseList phases={phases} disabled={opening} onChoose={choose} />
    </section>
  );
}
