import { CaseSensitive, Search, WholeWord } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { SearchMatch } from '../../electron/protocol/workspace.ts';
import { folderOf, nameOf, showErrors } from '../core/index.ts';
import { Badge, EmptyState, IconButton, type Row, RowList, toggled } from '../core/ui/index.ts';
import { openFile } from '../editor/store.ts';
import { FileIcon } from '../files/file-icon.tsx';
import { messages } from './messages.ts';
import { changeQuery, useSearch } from './store.ts';

type ResultRow = Row & ({ count: number; match?: undefined } | { match: SearchMatch });

/** Characters kept before a match, so that it is within the lines that a narrow panel shows. */
const LEAD = 20;

function resultRows(matches: SearchMatch[], folded: ReadonlySet<string>): ResultRow[] {
  return [...new Set(matches.map((match) => match.path))].flatMap((path): ResultRow[] => {
    const own = matches.filter((match) => match.path === path);
    const lines = own.map((match) => ({
      key: `${path}:${match.line}:${match.column}`,
      level: 2,
      match,
    }));
    const expanded = !folded.has(path);
    return [{ key: path, level: 1, expanded, count: own.length }, ...(expanded ? lines : [])];
  });
}

function Preview({ match }: { match: SearchMatch }): ReactNode {
  const start = match.previewOffset;
  const before = match.preview.slice(0, start).trimStart();
  return (
    <span className="code search-preview" title={match.preview.trim()}>
      {before.length > LEAD ? `…${before.slice(-LEAD).replace(/^\w+\W+(?=\w)/, '')}` : before}
      <mark>{match.preview.slice(start, start + match.length)}</mark>
      {match.preview.slice(start + match.length)}
    </span>
  );
}

export function SearchPanel(): ReactNode {
  const { query, result, symbol } = useSearch();
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set());
  const rows = useMemo(() => resultRows(result?.matches ?? [], folded), [result, folded]);
  const toggle = (row: ResultRow): void => setFolded(toggled(folded, row.key));
  const files = rows.filter((row) => !row.match).length;

  return (
    <>
      <div className="search-form" role="search">
        <input
          className="field"
          aria-label={messages.field}
          placeholder={messages.field}
          dir="auto"
          maxLength={1000}
          spellCheck={false}
          data-autofocus
          value={query.text}
          onFocus={(event) => event.target.select()}
          onChange={(event) => changeQuery({ text: event.target.value })}
          onKeyDown={(event) => {
            if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
            event.preventDefault();
            const panel = event.currentTarget.closest('[role=tabpanel]');
            panel?.querySelector<HTMLElement>('[role=tree]')?.focus();
          }}
        />
        <p className="search-summary soft" role="status">
          {result &&
            (files
              ? symbol
                ? messages[symbol.kind](result.matches.length, files)
                : messages.summary(result.matches.length, files, result.truncated)
              : messages.nothing)}
        </p>
        <IconButton
          icon={CaseSensitive}
          label={messages.matchCase}
          aria-pressed={query.matchCase}
          onClick={() => changeQuery({ matchCase: !query.matchCase })}
        />
        <IconButton
          icon={WholeWord}
          label={messages.wholeWord}
          aria-pressed={query.wholeWord}
          onClick={() => changeQuery({ wholeWord: !query.wholeWord })}
        />
      </div>
      {!result && (
        <EmptyState icon={Search} title={messages.emptyTitle} hint={messages.emptyHint} />
      )}
      {rows.length > 0 && (
        <RowList
          role="tree"
          label={messages.results}
          className="search-results"
          dir="ltr"
          rows={rows}
          onToggle={toggle}
          onActivate={(row) =>
            row.match ? showErrors(openFile(row.match.path, row.match)) : toggle(row)
          }
        >
          {(row) =>
            row.match ? (
              <>
                <Preview match={row.match} />
                <span className="code search-line">{row.match.line}</span>
              </>
            ) : (
              <>
                <FileIcon path={row.key} />
                <bdi className="clip" dir="ltr" title={row.key}>
                  {nameOf(row.key)} <span className="soft">{folderOf(row.key)}</span>
                </bdi>
                <span className="push" />
                <Badge>{row.count}</Badge>
              </>
            )
          }
        </RowList>
      )}
    </>
  );
}
