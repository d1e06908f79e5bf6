export const english = {
  noFile: (file: string) => `The solution has no text file ${file}`,
  notOnce: (file: string, times: number) =>
    `This text must occur exactly once in ${file}, and occurs ${times} times`,
  noChange: 'This edit changes nothing',
  repeatedId: (id: string) => `The id "${id}" is used already`,
  unknownStep: (id: string, known: string) => `There is no step "${id}". The steps are ${known}.`,

  deadLink: (step: string, address: string) =>
    `${step}: the link ${address} leads nowhere, in either the starter or the solution.`,
  hiddenInHandout: (step: string, id: string) =>
    `${step} lists the hidden check "${id}", which students' copies lack.`,
  unlistedFailure: (file: string, name: string) =>
    `${file} can fail with "${name}", which "failures" in assignment.json does not list.`,
  untranslated: (step: string) => `${step} has no step of the same name in the other language.`,
  unmadeMark: (mark: string) => `An assertion names the mark "${mark}", which no program makes.`,
  noFunction: (names: string) =>
    `assignment.json points at ${names}, but the solution has no such function.`,
  otherName: (own: string, other: string) =>
    `A folder's name is its assignment's id, so hand-ins would say "${other}", not "${own}". Rename the copy to ${own}, or give both the same "id" in their course files.`,
  textsResolve: 'Every link and picture resolves, and every failure has its message.',

  scores: (score: number, max: number) => `It scores ${score} of ${max}.`,
  notPassed: (id: string, reason: string) => `${id} did not pass: ${reason}`,
  starterPasses: 'The starter gets full marks, so the checks ask for nothing.',
  starterBroken: (reason: string) => `The starter must build and boot. ${reason}`,
  caught: (check: string, reason: string) => `${check}: ${reason}`,
  notCaught: (check: string) => `${check} passes in spite of this mistake.`,
  notRun: (check: string, reason: string) => `${check} was skipped, and did not fail: ${reason}`,
  breaksMore: (check: string, reason: string) => `This mistake already fails ${check}: ${reason}`,
  misplaced: (wanted: string, found: string | null, reason: string) =>
    `The lab should point at ${wanted}, but points at ${found ?? 'no function'}: ${reason}`,

  verdict: (holds: boolean): string => (holds ? 'PASS' : 'FAIL'),
  uncovered: (ids: string) => `No listed mistake tries these checks: ${ids}.`,
  proved: (steps: number) => `The assignment is proved, in ${steps} steps.`,
  partlyProved: 'The steps that were asked for passed.',
  unproved: (failed: number, steps: number) => `${failed} of ${steps} steps failed.`,
  insideAssignment: "Export to a folder outside the assignment's own.",
};
