/** Joins the compiler's messages with what the lab knows of xv6's own traps. */
import type { Diagnostic } from '../../protocol/build.ts';
import type { Problem } from '../../protocol/symbols.ts';
import type { BuildOutline } from './clang.ts';
import type { CodeTree } from './code-tree.ts';
import { messages } from './messages.ts';
import { sideOf } from './resolver.ts';
import { type Advice, problemAt } from './traps/advice.ts';
import { adviceOnName } from './traps/declaration-traps.ts';
import { makefileProblems } from './traps/makefile-traps.ts';
import { adviceOn, incompleteCallNamed, systemCallProblems } from './traps/system-call-traps.ts';
import { findSystemCalls, type SystemCalls } from './traps/system-calls.ts';

/** How much the lab says about xv6's traps. What the compiler says is always shown. */
type Help = 'none' | 'explain' | 'fix';

/** An explanation is a hint. A fix that writes the code says as much as the last hint does. */
const HELP_BY_HINTS: readonly Help[] = ['none', 'explain', 'explain'];

/** As Clang and GCC say that a name is unknown. */
const UNKNOWN_NAME =
  /(?:undeclared (?:library )?function|undeclared identifier|implicit declaration of function|implicitly declaring library function|unknown type name) '(\w+)'|^'(\w+)' undeclared|(?:incomplete|undefined) (?:\w+ ){0,2}type '(?:const )?struct (\w+)/;
const UNLINKED = /^undefined reference to '(\w+)'/;

export class Advisor {
  private readonly calls: SystemCalls | undefined;
  private readonly help: Help;

  /** `hints` is how many an exam allows for a finding, or undefined outside an exam. */
  constructor(
    private readonly tree: CodeTree,
    private readonly build: BuildOutline,
    hints: number | undefined,
  ) {
    this.help = HELP_BY_HINTS[hints ?? Infinity] ?? 'fix';
    this.calls = findSystemCalls(tree);
  }

  /** `compiled` is what Clang says of the file. */
  problemsOf(file: string, compiled: readonly Problem[]): Problem[] {
    const { tree, calls, help } = this;
    if (help === 'none') return [...compiled];
    const explained = compiled.map((each) => this.explained(each));
    const own = [
      ...(calls ? systemCallProblems(tree, calls, file) : []),
      ...makefileProblems(tree, this.build, file),
    ]
      .filter(({ message }) => !explained.some(({ explanation }) => explanation === message))
      .map((each) => (help === 'fix' ? each : { ...each, fixes: [] }));
    return [...explained, ...own];
  }

  explainBuild(diagnostics: readonly Diagnostic[]): Problem[] {
    const problems = diagnostics.flatMap((each) => this.inScript(each) ?? this.explained(each));
    const key = ({ file, line, message }: Problem): string => [file, line, message].join();
    return [...new Map(problems.map((each) => [key(each), each])).values()];
  }

  /** `usys.S` exists only during a build, so its errors belong to the script that writes it. */
  private inScript(problem: Diagnostic): Problem[] | undefined {
    const { tree, calls } = this;
    const script = problem.file?.replace(/\.S$/, '.pl') ?? '';
    if (script === problem.file || !tree.files.has(script)) return undefined;
    const found = [...(calls?.all.values() ?? [])].flatMap((call) => {
      if (!calls || call.stub?.path !== script || call.number) return [];
      const message =
        this.help === 'none'
          ? messages.notDefined(`SYS_${call.name}`)
          : adviceOn(tree, calls, call).explanation;
      return problemAt(script, call.stub.token, 'error', message, []);
    });
    const message = messages.inGenerated(`${problem.file}:${problem.line}`, problem.message);
    return found.length > 0
      ? found
      : [{ ...problem, file: script, line: null, column: null, message }];
  }

  private explained(problem: Problem): Problem {
    const advice = this.help === 'none' ? undefined : this.adviceFor(problem);
    if (!advice) return problem;
    const [ours, theirs] = [this.help === 'fix' ? advice.fixes : [], problem.fixes ?? []];
    // Where the name exists, Clang's guess at a similar one is the worse fix.
    const { explanation } = advice;
    return {
      ...problem,
      explanation,
      fixes: explanation ? [...ours, ...theirs] : [...theirs, ...ours],
    };
  }

  private adviceFor({ file, line, message }: Problem): Advice | undefined {
    const { tree, calls } = this;
    const unknown = UNKNOWN_NAME.exec(message);
    const name = (unknown ?? UNLINKED.exec(message))?.slice(1).find(Boolean);
    if (!name || !file) return undefined;
    const token = tree.file(file).tokens.find((each) => each.line === line && each.text === name);
    const use = token && sideOf(file) === 'user' ? { path: file, token } : undefined;
    const call = calls && incompleteCallNamed(calls, name, file);
    const declared = unknown
      ? adviceOnName(tree, file, line ?? 1, name, unknown.at(3) !== undefined)
      : undefined;
    // A prototype that exists only needs its header.
    if (call && !(use && call.prototype && declared)) return adviceOn(tree, calls, call, use);
    if (!unknown) {
      const unbuilt = tree
        .globals(name)
        .flatMap(({ path }) =>
          sideOf(path) === sideOf(file) ? makefileProblems(tree, this.build, path) : [],
        );
      return sideOf(file) === 'kernel' && unbuilt.length > 0
        ? { explanation: unbuilt[0].message, fixes: [] }
        : undefined;
    }
    const isNew =
      calls && use && /function/.test(message) && !calls.all.has(name) && !declared?.fixes.length;
    if (!isNew || message.includes('library')) return declared;
    const [whole] = adviceOn(tree, calls, { name, handlerName: `sys_${name}` }, use).fixes;
    return {
      explanation: declared?.explanation,
      fixes: [{ ...whole, title: messages.addCall(name) }],
    };
  }
}
