/** Works out a tree's way of laying out C, from what most of its code does. */

export interface Style {
  /** Options for clang-format. */
  readonly options: string;
  /** `if(x){`, which clang-format cannot write. */
  readonly tightBraces: boolean;
}

const CONTROL = String.raw`\b(?:if|for|while|switch)`;

export function inferStyle(texts: readonly string[]): Style {
  const code = texts.join('\n');
  const count = (pattern: string): number => code.match(new RegExp(pattern, 'gm'))?.length ?? 0;
  const prefers = (one: string, other: string): boolean => count(one) > count(other);

  const firstInBody = String.raw`^(?:\S.*)?\{\n`;
  const [indent] = ['  ', '    ', '\t', '        ', '   ']
    .map((each) => [each, count(`${firstInBody}${each}\\S`)] as const)
    .reduce((best, each) => (each[1] > best[1] ? each : best));
  const width = indent === '\t' ? 8 : indent.length;
  const options = {
    BasedOnStyle: 'LLVM',
    IndentWidth: width,
    BracedInitializerIndentWidth: width,
    TabWidth: 8,
    UseTab: indent === '\t' ? 'ForIndentation' : 'Never',
    // With no limit, lines are broken where their author broke them.
    ColumnLimit: 0,
    BreakAfterReturnType: prefers(String.raw`^\w+\(.*\)\s*\{`, String.raw`^\w.* \**\w+\(.*\)\s*\{`)
      ? 'AllDefinitions'
      : 'Automatic',
    BreakBeforeBraces: 'Custom',
    BraceWrapping: {
      AfterFunction: !prefers(String.raw`^\w.*\) ?\{$`, String.raw`^\w.*\)\n\{`),
      AfterControlStatement: prefers(
        String.raw`${CONTROL}.*\)\n\s+\{`,
        String.raw`${CONTROL}.*\) ?\{`,
      )
        ? 'Always'
        : 'Never',
      AfterStruct: prefers(String.raw`^struct \w+\n\{`, String.raw`^struct \w+ ?\{`),
      BeforeElse: prefers(String.raw`\}\n\s*else\b`, String.raw`\} ?else\b`),
    },
    SpaceBeforeParens: prefers(`${CONTROL}\\(`, `${CONTROL} \\(`) ? 'Never' : 'ControlStatements',
    SpaceAfterCStyleCast: prefers(String.raw`\*\) \w`, String.raw`\*\)\w`),
    IndentCaseLabels: prefers(
      String.raw`^( *)switch.*\n\1\s+case`,
      String.raw`^( *)switch.*\n\1case`,
    ),
    AllowShortFunctionsOnASingleLine: 'None',
    AlignTrailingComments: { Kind: 'Leave' },
    AlignEscapedNewlines: 'Left',
    BreakBeforeTernaryOperators: true,
    MaxEmptyLinesToKeep: 2,
    ReflowComments: 'Never',
    SkipMacroDefinitionBody: true,
    // xv6's headers rely on their order.
    SortIncludes: 'Never',
  };
  const tightBraces =
    2 * count(String.raw`${CONTROL}.*\)\{`) > count(String.raw`${CONTROL}.*\) \{`);
  return { options: JSON.stringify(options), tightBraces };
}
