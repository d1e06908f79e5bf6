import type { ComponentType } from 'react';
import { FindingsBadge, FindingsPanel } from '../audit/findings-panel.tsx';
import { strings as audit } from '../audit/strings.ts';
import { BuildPanel } from '../build/build-panel.tsx';
import { ProblemsBadge, ProblemsPanel } from '../build/problems-panel.tsx';
import { strings as build } from '../build/strings.ts';
import { ChecksBadge, ChecksPanel } from '../checks/checks-panel.tsx';
import { strings as checks } from '../checks/strings.ts';
import { ConsoleActions, ConsolePanel } from '../console/console-panel.tsx';
import { strings as serial } from '../console/strings.ts';
import { DebugPanel } from '../debug/debug-panel.tsx';
import { strings as debug } from '../debug/strings.ts';
import { FilesActions, FilesPanel } from '../files/files-panel.tsx';
import { strings as files } from '../files/strings.ts';
import { HandoutPanel } from '../handout/handout-panel.tsx';
import { strings as handout } from '../handout/strings.ts';
import { ChangesBadge, ChangesPanel } from '../history/changes-panel.tsx';
import { strings as history } from '../history/strings.ts';
import { BacktraceBadge, BacktracePanel } from '../machine/backtrace-panel.tsx';
import { strings as machine } from '../machine/strings.ts';
import { CopiesBadge, CopiesPanel } from '../memory/copies-panel.tsx';
import { FramePanel } from '../memory/frame-panel.tsx';
import { MemoryActions, MemoryPanel } from '../memory/memory-panel.tsx';
import { ProcessesPanel } from '../memory/processes-panel.tsx';
import { strings as memory } from '../memory/strings.ts';
import { SearchPanel } from '../search/search-panel.tsx';
import { strings as search } from '../search/strings.ts';
import { EventsPanel } from '../timeline/events-panel.tsx';
import { StoryPanel } from '../timeline/story-panel.tsx';
import { strings as timeline } from '../timeline/strings.ts';
import type { PanelId } from './layout-store.ts';

interface PanelDefinition {
  title: string;
  /** Mark the element that should take the focus with `data-autofocus`. */
  Content: ComponentType;
  /** Follows the title in the tab. */
  Badge?: ComponentType;
  /** At the end of the dock's header, while the panel is in front. */
  Actions?: ComponentType;
}

export const PANELS: Record<PanelId, PanelDefinition> = {
  files: { title: files.title, Content: FilesPanel, Actions: FilesActions },
  search: { title: search.title, Content: SearchPanel },
  console: { title: serial.title, Content: ConsolePanel, Actions: ConsoleActions },
  problems: { title: build.problems, Content: ProblemsPanel, Badge: ProblemsBadge },
  findings: { title: audit.title, Content: FindingsPanel, Badge: FindingsBadge },
  build: { title: build.build, Content: BuildPanel },
  backtrace: { title: machine.backtrace, Content: BacktracePanel, Badge: BacktraceBadge },
  memory: { title: memory.title, Content: MemoryPanel, Actions: MemoryActions },
  checks: { title: checks.title, Content: ChecksPanel, Badge: ChecksBadge },
  handout: { title: handout.title, Content: HandoutPanel },
  changes: { title: history.title, Content: ChangesPanel, Badge: ChangesBadge },
  processes: { title: memory.processes, Content: ProcessesPanel },
  frame: { title: memory.frame, Content: FramePanel },
  copies: { title: memory.copies, Content: CopiesPanel, Badge: CopiesBadge },
  events: { title: timeline.events, Content: EventsPanel },
  story: { title: timeline.story, Content: StoryPanel },
  debug: { title: debug.title, Content: DebugPanel },
};
