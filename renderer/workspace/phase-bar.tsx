import { ChevronsUpDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { useChecks } from '../checks/store.ts';
import { runCommand, useInExam, useRequest, useWorkspace } from '../core/index.ts';
import { messages } from './messages.ts';
import { PhaseMark, PhasePoints } from './phase-list.tsx';

/** With more phases than this, the bar has no room for the others' marks. */
const MAX_MARKS = 6;

/** Above the handout: where the tree is in its course. */
export function PhaseBar(): ReactNode {
  const root = useWorkspace(({ workspace }) => workspace?.root);
  const report = useChecks((state) => state.report);
  const wanted = useInExam() || root === undefined ? null : { root };
  const phases = useRequest('course.progress', wanted, report).value?.phases ?? [];
  const current = phases.find(({ state }) => state === 'current');
  if (!current || phases.length === 1) return null;
  return (
    <button className="phase-bar" title={messages.phases} onClick={() => runCommand('choosePhase')}>
      <span className="phase-marks">
        {(phases.length > MAX_MARKS ? [current] : phases).map((phase) => (
          <PhaseMark key={phase.id} phase={phase} />
        ))}
      </span>
      <span className="screen-reader-only">{messages.phaseNumber(current.number)}: </span>
      <strong className="clip">{current.title}</strong> <PhasePoints phase={current} />
      <ChevronsUpDown />
    </button>
  );
}
