import type { ComponentType } from 'react';
import { FindingsBadge, FindingsPanel } from '../audit/findings-panel.tsx';
import { messages as audit } from '../audit/messages.ts';
import { BuildPanel } from '../build/build-panel.tsx';
import { ProblemsBadge, ProblemsPanel } from '../build/problems-panel.tsx';
import { messages as build } from '../build/messages.ts';
import { ChecksBadge, ChecksPanel } from '../checks/checks-panel.tsx';
import { messages as checks } from '../checks/messages.ts';
import { ConsoleActions, ConsolePanel } from '../console/console-panel.tsx';
import { messages as serial } from '../console/messages.ts';
import { DebugPanel } from '../debug/debug-panel.tsx';
import { messages as debug } from '../debug/messages.ts';
import { FilesActions, FilesPanel } from '../files/files-panel.tsx';
import { messages as files } from '../files/messages.ts';
import { HandoutPanel } from '../handout/handout-panel.tsx';
import { messages as handout } from '../handout/messages.ts';
import { ChangesBadge, ChangesPanel } from '../history/changes-panel.tsx';
import { messages as history } from '../history/messages.ts';
import { BacktraceBadge, BacktracePanel } from '../machine/backtrace-panel.tsx';
import { messages as machine } from '../machine/messages.ts';
import { CopiesBadge, CopiesPanel } from '../memory/copies-panel.tsx';
import { FramePanel } from '../memory/frame-panel.tsx';
import { MemoryActions, MemoryPanel } from '../memory/memory-panel.tsx';
import { ProcessesPanel } from '../memory/processes-panel.tsx';
import { messages as memory } from '../memory/messages.ts';
import { SearchPanel } from '../search/search-panel.tsx';
import { messages as search } from '../search/messages.ts';
import { EventsPanel } from '../timeline/events-panel.tsx';
import { StoryPanel } from '../timeline/story-panel.tsx';
import { messages as timeline } from '../timeline/messages.ts';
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
