/** The window's build, in which the student's own files are not optimised. Checks do not use it. */
import { UNASSIGNED_BYTES } from '../../../../emulator/debug/values/locals.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import { buildTree } from '../../toolchain/build-tree.ts';
import type { BuildRequest, BuildResult } from '../../toolchain/core/types.ts';
import { readBase } from '../../workspace/base.ts';
import type { FileSet } from '../../workspace/sources.ts';
import { readStarter } from '../../workspace/templates.ts';
import { floatingPointIn } from './floating-point.ts';

/** The macro keeps `inline` functions inlined, so that what linked before still links. */
const UNOPTIMISED = ['-O0', '-D__OPTIMIZE__'];

/**
 * Fills each scalar local with a pattern until it is assigned, in place of an earlier call's value.
 * Only in the kernel: a user program's stack starts as zeros, on which programs rely by accident.
 */
const MARK_UNASSIGNED = [
  '-ftrivial-auto-var-init=pattern',
  `-ftrivial-auto-var-init-max-size=${UNASSIGNED_BYTES}`,
];

/** Unoptimised, `memset` would make a boot ten times slower, and a hart in `acquire` unrecognisable. */
const MUST_STAY_FAST = /\b(memset|acquire)\s*\([^;(){}]*\)\s*\{/;

/** Errors that an optimiser can remove, by working out a constant or by dropping dead code. */
const NEEDS_OPTIMISING = /constraint|asm|operand|undefined reference|frame/;

const isUserCode = (file: string): boolean => file.startsWith('user/');

/**
 * The kernel's C files that the student has changed, and any with a breakpoint. A user program needs
 * the breakpoint, since one that burns time must take as long as it does everywhere else.
 */
export async function filesToDebug(
  root: string,
  sources: ReadonlyMap<string, string>,
  breakpoints: readonly { readonly file: string }[],
): Promise<Set<string>> {
  const [base, starter] = await Promise.all([readBase(root).catch(() => undefined), readStarter()]);
  const differs = (from: FileSet, file: string): boolean => {
    const old = from.get(file);
    return (old && decodeText(old)?.text) !== sources.get(file);
  };
  // A base that is only the tree as first opened may hold the student's earlier work.
  const isOwn = (file: string): boolean =>
    !isUserCode(file) &&
    (differs(base?.files ?? starter, file) ||
      (base?.origin === 'opened' && differs(starter, file)));
  const wanted = [...sources].filter(
    ([file, text]) =>
      file.endsWith('.c') &&
      (isUserCode(file) || !MUST_STAY_FAST.test(text)) &&
      (isOwn(file) || breakpoints.some((each) => each.file === file)),
  );
  return new Set(wanted.map(([file]) => file));
}

function buildUnoptimised(request: BuildRequest, files: ReadonlySet<string>): Promise<BuildResult> {
  const extraOptions = (source: string): string[] =>
    files.has(source) ? [...UNOPTIMISED, ...(isUserCode(source) ? [] : MARK_UNASSIGNED)] : [];
  return buildTree({ ...request, extraOptions });
}

/**
 * The optimiser works out `size * (2.0 / 3)`, which would otherwise trap. So a file stays optimised
 * if one of its functions uses floating point only when it is not.
 */
async function withoutNewFloatingPoint(
  request: BuildRequest,
  files: ReadonlySet<string>,
  built: BuildResult,
): Promise<BuildResult> {
  const used = built.products ? [...(await floatingPointIn(built.products))] : [];
  if (used.length === 0) return built;
  const ordinary = await buildTree(request);
  if (!ordinary.products) return ordinary;
  const anyway = await floatingPointIn(ordinary.products);
  const changed = used.flatMap(([key, file]) => (anyway.has(key) ? [] : [file ?? '']));
  // Any of the files may have included a function of a header.
  if (!changed.every((file) => files.has(file))) return ordinary;
  return buildUnoptimised(request, new Set([...files].filter((file) => !changed.includes(file))));
}

/** Some code builds only when it is optimised, so a failure is judged by the ordinary build. */
export async function buildForDebugging(
  request: BuildRequest,
  files: ReadonlySet<string>,
): Promise<BuildResult> {
  const built = await buildUnoptimised(request, files);
  if (files.size === 0 || built.toolchain !== 'embedded') return built;
  if (built.ok) return withoutNewFloatingPoint(request, files, built);
  const hasPlainError = built.diagnostics.some(
    ({ severity, column, message }) =>
      severity === 'error' && column && !NEEDS_OPTIMISING.test(message),
  );
  return hasPlainError ? built : buildTree(request);
}
