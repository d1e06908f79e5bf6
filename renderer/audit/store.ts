/** The auditor's findings about the current boot. */
import { create } from 'zustand';
import type { Discovery, Finding, HintTopic } from '../../electron/protocol/checks.ts';
import { onEvent, request, showErrors, showPanel } from '../core/index.ts';
import { goTo } from '../debug/actions.ts';
import { clearMark, markSource } from '../debug/source.ts';
import { onBootChange } from '../machine/store.ts';
import { revealFrame, showFrame } from '../memory/navigation.ts';

interface AuditState {
  findings: Finding[];
  discovery: Discovery | null;
  /** Null shows the first finding, if there is one. */
  selected: number | 'discovery' | null;
}

const NO_AUDIT: AuditState = { findings: [], discovery: null, selected: null };

export const useAudit = create<AuditState>(() => NO_AUDIT);
/** The hints asked for so far. They belong to a kind of finding, so they survive a reboot. */
export const useHints = create<Partial<Record<HintTopic, string[]>>>(() => ({}));

export async function askForHint(kind: HintTopic): Promise<void> {
  const known = useHints.getState()[kind] ?? [];
  const hint = await request('audit.hint', { kind, level: known.length });
  if (hint !== null) useHints.setState({ [kind]: [...known, hint] });
}

/** Shows a finding's line in the editor and its frame in the map, as they are now. */
export function showFinding({ id, frame, source }: Finding): void {
  useAudit.setState({ selected: id });
  showErrors(markSource('finding', source));
  if (frame !== null) showFrame(frame);
}

export async function goBackTo(finding: Finding): Promise<void> {
  useAudit.setState({ selected: finding.id });
  clearMark('finding');
  await goTo(finding.instructions, finding.hart);
  showPanel('debug');
  showPanel('memory');
  if (finding.frame !== null) revealFrame(finding.frame);
}

/** Shows a check's findings while the debugger replays it. */
export function adoptFindings(findings: Finding[]): void {
  const [first] = findings;
  if (!first) return;
  useAudit.setState({ findings, selected: first.id });
  showPanel('findings');
  if (first.frame !== null) revealFrame(first.frame);
}

export async function loadAudit(): Promise<void> {
  useAudit.setState({ ...NO_AUDIT, ...(await request('audit.state', {})) });
}

export function startAudit(): void {
  onBootChange(() => {
    useAudit.setState(NO_AUDIT);
    clearMark('finding');
  });
  onEvent('audit.discovery', (discovery) => useAudit.setState({ discovery }));
  onEvent('audit.finding', (finding) => {
    const { findings } = useAudit.getState();
    // A finding comes again once its cause has been traced.
    const index = findings.findIndex(({ id }) => id === finding.id);
    useAudit.setState({
      findings: index < 0 ? [...findings, finding] : findings.with(index, finding),
    });
    // A kernel that hangs prints nothing, so the console would not tell.
    if (!finding.hangs || index >= 0) return;
    useAudit.setState({ selected: finding.id });
    showPanel('findings');
  });
}
