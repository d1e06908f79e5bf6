/** What an assistant reads about a submission besides its checks: its history, and what to ask. */
import type { CheckResult } from '../../protocol/checks.ts';
import type { GradeDetail } from '../../protocol/grading.ts';
import { hintFor } from '../explain/findings.ts';
import type { CommitSummary } from './archives/commit-summary.ts';
import { messages } from './messages.ts';
import { changesOf, type FileDiff, type Result } from './results.ts';

const MAX_QUESTIONS = 8;
const MAX_ABOUT_CHANGES = 3;
const MAX_SUBJECTS = 20;

function placeOf(source: { file: string | null; line: number | null } | null): string | undefined {
  if (!source?.file) return undefined;
  return source.line === null ? source.file : `${source.file}:${source.line}`;
}

/** A finding's first hint is a question. */
function questionsAbout(check: CheckResult): string[] {
  const [finding] = check.findings.filter(({ information }) => !information);
  if (check.status !== 'fail') return check.advice.map((advice) => messages.askAdvice(advice));
  const hint = finding && hintFor(finding.cause ?? finding.kind, 0);
  const place = placeOf(finding?.source ?? check);
  const question = hint ? `${finding.title}. ${hint}` : messages.askFailure(check.title);
  return [place === undefined ? question : messages.askAt(place, question)];
}

/** Asks about the first statement of the hunk that adds the most. `text` is the whole file. */
function questionAboutChange({ path, hunks }: FileDiff, text = ''): string {
  const added = (lines: string[]): number => lines.filter((line) => line[0] === '+').length;
  const { newStart, lines } = hunks.reduce((a, b) => (added(b.lines) > added(a.lines) ? b : a));
  const kept = lines.filter((line) => line[0] !== '-');
  const statement = kept.findIndex((line) => /^\+\s+\w.*[;){]\s*$/.test(line));
  const line = newStart + (statement < 0 ? kept.findIndex((each) => each[0] === '+') : statement);
  const opening = text.split('\n', line).findLast((each) => /^[a-z_}]/i.test(each)) ?? '';
  const name = statement < 0 ? undefined : /(\w+)\s*\(/.exec(opening.slice(0, 200))?.[1];
  return messages.askAt(`${path}:${line}`, name ? messages.askFunction(name) : messages.askChange);
}

function questionsOf({ checks, diffs, code }: Result): string[] {
  const failedFirst = checks.toSorted(
    (a, b) => Number(b.status === 'fail') - Number(a.status === 'fail'),
  );
  const own = [...new Set(failedFirst.flatMap(questionsAbout))];
  const changes = diffs
    .filter(
      ({ path, added, hunks }) => /^kernel\/.*\.c$/.test(path) && added > 0 && hunks.length > 0,
    )
    .sort((a, b) => b.added - a.added)
    .slice(0, MAX_ABOUT_CHANGES);
  return [
    ...own.slice(0, MAX_QUESTIONS - changes.length),
    ...changes.map((diff) =>
      questionAboutChange(diff, code?.files.find(({ path }) => path === diff.path)?.text),
    ),
  ];
}

function historyOf({ total, more, days, authors, commits }: CommitSummary): GradeDetail['history'] {
  const names = authors.map(({ name, commits }) => messages.authorOf(name, commits));
  return {
    summary:
      total === 0
        ? messages.noCommits
        : (more ? messages.manyCommits : messages.commits)(total, days, names),
    subjects: commits.slice(0, MAX_SUBJECTS).map(({ time, author, subject }) => {
      const day = new Date(time || 0).toJSON()?.slice(0, 10) ?? '';
      return `${day}  ${author}: ${subject}`;
    }),
  };
}

export function detailOf(result: Result): GradeDetail {
  const { checks, diagnostics, commits } = result;
  const causes = result.causes?.map(({ message }) => message) ?? [];
  const history = commits ? historyOf(commits) : null;
  return {
    checks,
    diagnostics,
    changes: changesOf(result),
    causes,
    questions: questionsOf(result),
    history,
  };
}
