import {
  addPanel,
  focusPanel,
  registerCommands,
  registerLifecycle,
  statusBarStart,
} from '../core/index.ts';
import { BuildPanel, BuildStatusItem } from './build-panel.tsx';
import { loadMakeVariables } from './make-variables.tsx';
import { messages } from './messages.ts';
import { ProblemsBadge, ProblemsPanel } from './problems-panel.tsx';
import { run } from './run.ts';
import { NO_BUILD, startBuild, useBuild } from './store.ts';
import './build.css';

registerLifecycle({
  start: startBuild,
  load: loadMakeVariables,
  applyState: ({ build }) => useBuild.setState({ ...NO_BUILD, report: build }),
});
addPanel('bottom', 20, {
  id: 'problems',
  title: messages.problems,
  Content: ProblemsPanel,
  Badge: ProblemsBadge,
});
addPanel('bottom', 40, { id: 'build', title: messages.build, Content: BuildPanel });
registerCommands({
  run: { run },
  focusProblems: { run: () => focusPanel('problems') },
});
statusBarStart.add(20, BuildStatusItem);
