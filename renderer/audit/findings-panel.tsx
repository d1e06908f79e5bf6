import { History, ScanEye, Shield, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Discovery, Finding } from '../../electron/protocol/checks.ts';
import { focusPanel, showErrors } from '../core/index.ts';
import {
  Badge,
  Button,
  EmptyState,
  formatHex,
  formatList,
  Paragraph,
  RowList,
  SeverityIcon,
} from '../core/ui/index.ts';
import { openSource } from '../debug/source.ts';
import { isPast, useDebug } from '../debug/store.ts';
import { LocationLink } from '../editor/source-location.tsx';
import { frameAddress } from '../memory/frame-labels.tsx';
import { messages as memory } from '../memory/messages.ts';
import { showFrame } from '../memory/navigation.ts';
import { DiscoveryList } from './discovery-list.tsx';
import { FindingExplanation } from './finding-explanation.tsx';
import { messages } from './messages.ts';
import { useOutdated } from './outdated.ts';
import { SanitizeSwitch } from './sanitize-switch.tsx';
import { goBackTo, showFinding, useAudit } from './store.ts';

function FindingDetail({ finding }: { finding: Finding }): ReactNode {
  const { frame, source, virtualAddress } = finding;
  const isOutdated = useOutdated();
  return (
    <section className="detail" aria-label={messages.details} tabIndex={0}>
      {isOutdated && <p className="severity-warning">{messages.outdated}</p>}
      <Paragraph>{finding.summary}</Paragraph>
      <div className="detail-actions">
        <Button
          icon={History}
          title={messages.goBackHint}
          onClick={() => showErrors(goBackTo(finding))}
        >
          {messages.goBack}
        </Button>
        {source?.file && <LocationLink location={source} onOpen={openSource} />}
        {frame !== null && (
          <button className="code link" title={messages.showFrame} onClick={() => showFrame(frame)}>
            {frameAddress(frame)}
          </button>
        )}
        <span className="soft">
          {formatList(finding.processes.map(({ name, pid }) => memory.processName(name, pid)))}{' '}
          {virtualAddress !== null && messages.at(formatHex(virtualAddress))}
        </span>
      </div>
      <FindingExplanation
        finding={finding}
        onOpen={openSource}
        onGoTo={(moment) => showErrors(goBackTo({ ...finding, ...moment }))}
      />
    </section>
  );
}

const severityOf = ({ information }: Finding): 'note' | 'error' => (information ? 'note' : 'error');

/** It is green only if nothing was left unwatched. */
function Verdict({ discovery: { limits, sanitized } }: { discovery: Discovery }): ReactNode {
  const isWhole = limits.length === 0 && sanitized;
  return (
    <p className="remark">
      {isWhole ? <ShieldCheck className="success" /> : <Shield className="soft" />}
      <span>
        <strong>{limits.length === 0 ? messages.clean : messages.cleanSoFar}</strong>{' '}
        {!sanitized && <span className="soft">{messages.notSanitized}</span>}
      </span>
    </p>
  );
}

export function FindingsPanel(): ReactNode {
  const { findings, discovery, selected } = useAudit();
  const now = useDebug((state) => (state.status && isPast(state) ? state.status.now : Infinity));
  if (findings.length === 0 && !discovery) {
    return (
      <>
        <EmptyState icon={ScanEye} title={messages.idle} hint={messages.idleHint} />
        <SanitizeSwitch />
      </>
    );
  }
  const shown =
    selected === 'discovery'
      ? undefined
      : (findings.find(({ id }) => id === selected) ??
        findings.find(({ information }) => !information) ??
        findings[0]);
  const rows = [
    ...findings.map((finding) => ({ key: String(finding.id), finding })),
    ...(discovery ? [{ key: 'discovery', finding: null }] : []),
  ];
  return (
    <div className="audit">
      {findings.length > 0 && (
        <RowList
          role="listbox"
          label={messages.title}
          className="finding-list"
          main
          rows={rows}
          selectedKey={String(shown?.id ?? 'discovery')}
          onActivate={({ finding }) =>
            finding ? showFinding(finding) : useAudit.setState({ selected: 'discovery' })
          }
        >
          {({ finding }) => (
            <>
              {finding ? (
                <SeverityIcon severity={severityOf(finding)} />
              ) : (
                <ScanEye className="soft" />
              )}
              <span className={finding && finding.instructions <= now ? undefined : 'soft'}>
                {finding?.title ?? messages.discovery}
                {finding && finding.instructions > now && <i> {messages.future}</i>}
              </span>
            </>
          )}
        </RowList>
      )}
      {shown && <FindingDetail key={shown.id} finding={shown} />}
      {!shown && discovery && (
        <section className="detail" aria-label={messages.discovery} tabIndex={0}>
          {findings.length === 0 && <Verdict discovery={discovery} />}
          <DiscoveryList discovery={discovery} />
        </section>
      )}
      <SanitizeSwitch />
    </div>
  );
}

export function FindingsBadge(): ReactNode {
  const findings = useAudit((state) => state.findings);
  const tone =
    useOutdated() || findings.every(({ information }) => information) ? undefined : 'error';
  return findings.length > 0 && <Badge tone={tone}>{findings.length}</Badge>;
}

/** The auditor's part of the status bar: the first mistake, from which the others often follow. */
export function AuditStatusItem(): ReactNode {
  const findings = useAudit((state) => state.findings).filter(({ information }) => !information);
  const isOutdated = useOutdated();
  const [first] = findings;
  if (!first) return null;
  const show = (): void => {
    focusPanel('findings');
    showFinding(first);
  };
  if (isOutdated)
    return (
      <button className="status-item" title={messages.outdated} onClick={show}>
        <History /> {messages.outdatedCount(findings.length)}
      </button>
    );
  return (
    <button className="status-item severity-error" onClick={show}>
      <SeverityIcon severity="error" />
      {findings.length === 1 ? first.title : messages.count(findings.length)}
    </button>
  );
}
