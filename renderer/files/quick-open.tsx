import fuzzysort from 'fuzzysort';
import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useId, useMemo, useState } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { CommandButton, useHasWorkspace, useInExam } from '../core/index.ts';
import { type CloseDialog, Dialog, EmptyState, showDialog } from '../core/ui/index.ts';
import { openFile, useEditor } from '../editor/store.ts';
import { FileIcon } from './file-icon.tsx';
import { messages } from './messages.ts';
import { useFiles } from './store.ts';

const MAX_RESULTS = 60;

interface Choice {
  path: string;
  line: number | null;
}

function findFiles(paths: string[], name: string): { path: string; label: ReactNode }[] {
  if (name) {
    return fuzzysort.go(name, paths, { limit: MAX_RESULTS, threshold: 0 }).map((result) => ({
      path: result.target,
      label: result.highlight((part, index) => <mark key={index}>{part}</mark>),
    }));
  }
  const { tabs, active } = useEditor.getState();
  const openFirst = new Set([
    ...(active ? [active.path] : []),
    ...tabs.map((tab) => tab.path),
    ...paths,
  ]);
  return [...openFirst].slice(0, MAX_RESULTS).map((path) => ({ path, label: path }));
}

function QuickOpen({ close }: { close: CloseDialog<Choice> }): ReactNode {
  const id = useId();
  const entries = useFiles((state) => state.entries);
  const [query, setQuery] = useState('');
  const [at, setAt] = useState(0);
  const [, name = '', line] = /^(.*?)(?::(\p{Nd}*))?$/u.exec(query.trim()) ?? [];
  const results = useMemo(() => {
    const paths = entries.filter((entry) => entry.kind === 'file').map((entry) => entry.path);
    return findFiles(paths, name);
  }, [entries, name]);
  useEffect(() => {
    document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, at]);

  const choose = (index: number): void => {
    const path = results[index]?.path;
    if (path) close({ path, line: line ? Number(toAsciiDigits(line)) : null });
  };

  return (
    <Dialog title={messages.quickOpen} shape="palette" onSubmit={() => choose(at)}>
      <input
        className="field"
        dir="ltr"
        role="combobox"
        aria-label={messages.quickOpen}
        aria-expanded
        aria-controls={id}
        aria-activedescendant={results[at] && `${id}-${at}`}
        placeholder={messages.quickOpenHint}
        spellCheck={false}
        data-autofocus
        value={query}
        onChange={(event) => {
          setQuery(event.target.value);
          setAt(0);
        }}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (!step || results.length === 0) return;
          event.preventDefault();
          setAt((at + step + results.length) % results.length);
        }}
      />
      <div
        id={id}
        className="quick-results"
        dir="ltr"
        role="listbox"
        aria-label={messages.matchingFiles}
        tabIndex={-1}
      >
        {results.map(({ path, label }, index) => (
          <div
            key={path}
            id={`${id}-${index}`}
            className="row"
            role="option"
            aria-selected={index === at}
            onClick={() => choose(index)}
          >
            <FileIcon path={path} />
            <bdi className="clip" dir="ltr">
              {label}
            </bdi>
          </div>
        ))}
      </div>
      {results.length === 0 && <EmptyState title={messages.noMatch} />}
    </Dialog>
  );
}

export async function showQuickOpen(): Promise<void> {
  const choice = await showDialog<Choice>((close) => <QuickOpen close={close} />);
  if (choice) await openFile(choice.path, choice.line ? { line: choice.line } : undefined);
}

/** For the title bar, except in an exam, whose clock needs the space. */
export function QuickOpenButton(): ReactNode {
  const inExam = useInExam();
  if (!useHasWorkspace() || inExam) return null;
  return (
    <CommandButton command="quickOpen" tone="quiet" icon={Search}>
      {messages.quickOpen}
    </CommandButton>
  );
}
