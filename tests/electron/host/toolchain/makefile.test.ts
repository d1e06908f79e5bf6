import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import which from 'which';
import { BuildError } from '../../../../electron/host/toolchain/core/errors.ts';
import { Makefile } from '../../../../electron/host/toolchain/make/makefile.ts';
import {
  expandRecipeLine,
  resolveTargets,
} from '../../../../electron/host/toolchain/make/targets.ts';
import { planBuild } from '../../../../electron/host/toolchain/plan/planner.ts';
import { Project } from '../../../../electron/host/toolchain/make/project.ts';
import { readSources } from '../../../../electron/host/toolchain/core/sources.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';
import { damaged } from './damage.ts';
import { write } from './trees.ts';

const MAKE = which.sync('make', { nothrow: true });
const FILES = {
  'src/a.c': '',
  'src/b.c': '',
  'src/c.S': '',
  'src/e.cpp': '',
  'src/deep/d.c': '',
  'conf/lab.mk': 'LAB=cow\n',
  VERSION: '1\n2\n',
};

const asFiles = (files: Record<string, string>) =>
  new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
const tidy = (lines: string[]) =>
  lines.map((line) => line.replace(/\s+/g, ' ').trim()).filter(Boolean);

function commandsOf(makefile: Makefile, goals: string[]) {
  return tidy(
    [...resolveTargets(makefile, goals).values()].flatMap((target) =>
      target.recipe.flatMap((line) => expandRecipeLine(makefile, target, line)),
    ),
  );
}

/** What GNU make would run, apart from its removal of intermediate files. */
function realCommands(cwd: string, args: string[]) {
  const env = { PATH: process.env.PATH };
  const output = execFileSync(MAKE!, ['-n', ...args], {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return tidy(output.split(/(?<!\\)\n/)).filter((line) => !line.startsWith('rm '));
}

const show = (...values: string[]) => `\nall:\n${values.map((v) => `\techo [${v}]\n`).join('')}`;

const SHELL_COMMANDS = [
  'expr `expr 70 + 3` % 50 + 25000',
  'expr \\( 2 + 3 \\) \\* -4 / 3',
  'expr 4 \\>= 10 || echo no',
  'echo $$((1 << 12 | 010 * (0x10 - 2)))',
  'echo "$$(cat VERSION | wc -l) `basename src/a.c .c`" $$(dirname src/a.c)',
  'if [ -f conf/lab.mk ]; then echo yes; else echo no; fi',
  'if test -d none; then echo 1; elif [ 2 -lt 10 ]; then if false; then echo 2; fi; echo 3; else echo 4; fi',
  'grep LAB conf/lab.mk | cut -d= -f2 | tr "[:lower:]" "[:upper:]"',
  "sed 's/^\\(L.*\\)=\\(.*\\)/\\2-\\1-&/' conf/lab.mk",
  "ls src/*.c | grep -v b | sed -E 's|src/(.+)\\.c|\\1.o|'",
  'seq 3 12 | sort | head -n 4 | tail -2',
  "echo a b c | awk '{print $$2}'",
  'printf "%s-%04x" top 255',
  'echo "6 * 7" | bc || echo 42',
  'tr -d "\\n" < VERSION',
];

const CASES: Record<string, string> = {
  'arithmetic, conditionals and filters in the shell': show(
    ...SHELL_COMMANDS.map((command) => `$(shell ${command})`),
  ),
  'the built-in rule for C++': 'CXXFLAGS = -x1\nall: src/e.o',
  'the kinds of assignment': `A = $(B) x\nB := 1\nC := $(A)\nB += 2\nD ?= 3\nD ?= 4\nE ::= $B\nF += f\nG = g # c\nexport H = h\noverride I = 1\nI = 2\nJ = 1\nundefine J${show('$A', '$C', '$D$E$F$G$H$I$J', '$$x ${B}')}`,
  'continued lines and comments': `A = a \\\n   b\\\n\tc\\\n\nB = 1 # one \\\n two\nC = x\\#y${show('$(A)', '$(B)', '$(C)')}\techo a \\\n\t  b # kept\n\n# gap\n\t@-echo after`,
  conditionals: `A = 1\nE =\nifeq ($(A), 1)\n ifdef E\n  R += no\n else ifneq "$(A)" '2'\n  R += one\n else\n  R += no\n endif\nelse\n $(error no)\nendif\nifndef Z\n\tR += two\nendif\nifeq ($(A),$(filter $(A), 2 1))\nR += three\nendif${show('$R')}ifeq (a,b)\n\techo no\nelse\n\techo yes\nendif`,
  'functions on text': `L = b.c a.c d/e.S a.c${show('$(subst .c,.o,$L)', '$(patsubst %.c,x/%.o,$L)', '$(L:.c=.o)', '$(L:d/%=%)', '$(sort $L)', '$(filter-out %.S,$L)', '$(word 2,$L) $(words $L) $(wordlist 2,3,$L)', '$(firstword $L) $(lastword $L)', '$(findstring e.,$L)', '$(strip  a   b )')}`,
  'functions on names': `L = b.c d/e.S f.g/h${show('$(dir $L)', '$(notdir $L)', '$(suffix $L)', '$(basename $L)', '$(addprefix p,$L)', '$(addsuffix s,$L)', '$(join $L,1 2)', '$(wildcard src/*.c ./src/*/?.[a-d] none VERSION)')}`,
  'functions that choose and repeat': `F = $(2)-$(1)$(3)\nG = $(call F,$1,g)\nN = F\nS := s\nR = $(if $1,$(call R,$(wordlist 2,9,$1)) $(firstword $1))${show('$(call G,a,b,c)', '$(foreach x,1 2,<$x>)', '$(if ,a,b) $(if x,a) $(or ,,c) $(and a,,c) $(and a,c)', '$(value $N)', '$(origin F) $(origin Z) $(origin CC) $(flavor S)', '$(call R,1 2 3)')}`,
  'define and eval': `define RULE\n$1.x: src/$1.c\n\techo $$@ $$<\nALL += $1.x\nendef\ndefine TWO\n@echo 1\necho 2\nendef\n$(foreach n,a b,$(eval $(call RULE,$n)))\nall: $(ALL)\n\t$(TWO)`,
  'includes, and the shell commands that are imitated': `-include conf/*.mk none.mk\nU = $(shell echo $(LAB) | tr a-z A-Z)\nV != cat VERSION${show('$U $V', '$(sort $(shell find src -name "*.c"))', '$(shell ls src/*.c)', '$(shell false || echo b && echo c)', '$(MAKEFILE_LIST)')}`,
  'pattern rules, chains and built-in rules': `CFLAGS = -c1\nASFLAGS = -a1\nall: src/_a src/_c src/deep/d.o\n_%: %.o src/b.o\n\techo $@ $< $^ $* $(@D) $(<F)\nsrc/deep/%.o: src/deep/%.c\n\techo short $*\n.PRECIOUS: %.o`,
  'a pattern rule that replaces another': `all: src/a.o\n%.o: %.c\n\techo 1\n%.o: %.c\n\techo 2`,
  'static patterns and suffix rules': `all: src/a.o src/b.o src/c.o\nsrc/a.o src/b.o: src/%.o: src/%.c VERSION\n\techo $* $^\n.S.o:\n\techo old $<`,
  'several rules for one target': `all: x y\nx: VERSION\nx: src/a.c src/a.c | z ; echo $^ / $+ / $|\nz:\n\techo z\ny::\n\techo 1\ny::\n\techo 2\n.PHONY: all`,
  "a target's own variables": `F = base\nall: x src/a.o src/b.o\nx: F += mine\nx: G := $(F)\nx: y\n\techo $F $G\ny:\n\techo $F\n%.o: F = any\nsrc/b.o: F += b\n%.o: %.c\n\techo $F`,
  'search paths': `VPATH = none:src\nvpath %.c src/deep\nall: a.o d.o`,
  'a circular dependency': `all: x\n\techo all\nx: all\n\techo x`,
};

describe.skipIf(!MAKE)('beside GNU make', () => {
  it.each(Object.entries(CASES))('gives the same commands for %s', (_, text) => {
    const files = { ...FILES, Makefile: `${text}\n` };
    const root = scratchFolder();
    write(root, files);
    const real = realCommands(root, ['all']);
    expect(real).not.toEqual([]);
    expect(commandsOf(new Makefile(asFiles(files), 'Makefile'), ['all']).sort()).toEqual(
      real.sort(),
    );
  });

  it('gives the same commands for the starter', async () => {
    const root = scratchTree();
    const goals = ['kernel/kernel', 'fs.img'];
    const makefile = new Makefile((await readSources(root)).files, 'Makefile', {
      TOOLPREFIX: 'x-',
    });
    const real = realCommands(root, ['TOOLPREFIX=x-', ...goals]);
    expect(commandsOf(makefile, goals).sort()).toEqual(real.sort());
  });
});

function plan(text: string, others = asFiles(FILES)) {
  const files = new Map([...others, ['Makefile', Buffer.from(text)]]);
  return planBuild(new Project({ files, makefile: 'Makefile', diagnostics: [] }));
}

function faultOf(text: string) {
  try {
    plan(text);
  } catch (error) {
    if (error instanceof BuildError) return error.diagnostic;
    throw error;
  }
  throw new Error('The Makefile was accepted.');
}

const doubling = (operator: string) =>
  Array.from({ length: 60 }, (_, n) => `V${n + 1} ${operator} $(V${n})$(V${n})\n`).join('');

describe('a Makefile that is odd or wrong', () => {
  it.each([
    ['spaces for a tab', 'x:\n    echo hello\n', 2, /Missing separator/],
    ['a list that lost a backslash', 'A = a\\\n\tb\n\tc\n', 3, /missing a final \\/],
    ['an open conditional', '\nifdef A\n', 2, /has no 'endif'/],
    ['a stray endif', 'endif\n', 1, /has no matching 'if'/],
    ['an open reference', 'A := $(B\n', 1, /closing/],
    ['a missing include', 'include none.mk\n', 1, /'none.mk' is not in the tree/],
    ['a call of error', '\n\n$(error Set LAB first)\n', 3, /^Set LAB first$/],
    ['a variable that refers to itself', 'A = $(A) x\nB := $(A)\n', 2, /'A' refers to itself/],
    ['a function that calls itself for ever', 'F = $(call F)\n$(call F)\n', 2, /recurses/],
    ['an eval that never ends', 'F = $(eval $(value F))\n$(eval $(value F))\n', 2, /recurses/],
    ['an include of itself', 'include Makefile\n', 1, /recurses/],
    ['a value that doubles', `V0 := xx\n${doubling(':=')}`, expect.any(Number), /too much work/],
    ['work that doubles', `${doubling('=')}X := $(V60)\n`, 61, /too much work/],
    [
      'an unknown output in a command',
      'X = $(shell git log)\nfs.img:\n\tgcc -c $X a.c\n',
      3,
      /cannot run 'git log'.*container/,
    ],
    [
      'a command that the lab does not know',
      'fs.img:\n\tpython3 gen.py\n',
      2,
      /'python3 gen.py'.*container/,
    ],
    [
      'an error that depends on a guess',
      'ifeq ($(shell hostname),)\n$(error no)\nendif\n',
      1,
      /cannot run 'hostname'.*container/,
    ],
    ['an echo whose escapes depend on the shell', 'fs.img:\n\techo "a\\n" > $@\n', 2, /container/],
    ['a shell loop', 'fs.img:\n\tfor f in a; do :; done\n', 2, /container/],
  ])('is refused at the right line for %s', (_, text, line, message) => {
    expect(faultOf(text)).toMatchObject({
      file: 'Makefile',
      line,
      message: expect.stringMatching(message),
    });
  });

  it('ends when its pattern rules chain without end', () => {
    const rules = Array.from({ length: 30 }, (_, n) => `f%: f%.${n}\n\ttrue\n`).join('');
    expect(faultOf(rules).message).toMatch(/too much work/);
  });

  it('finds the tools that the lab provides, and needs no lists of headers', () => {
    const text = 'include kernel/vm.d\nFOUND := $(shell which riscv64-elf-gcc 2>/dev/null)\n';
    const makefile = new Makefile(asFiles({ Makefile: text }), 'Makefile');
    expect(makefile.expand('$(FOUND)')).toBe('riscv64-elf-gcc');
  });

  it('gives every user, day and repository the same build', () => {
    const text =
      'A := $(shell id -u) $(shell date +%F) <$(shell git rev-parse HEAD 2>/dev/null)>\n';
    const makefile = new Makefile(asFiles({ Makefile: text }), 'Makefile');
    expect(makefile.expand('$A')).toBe('65534 1970-01-01 <>');
  });

  it.each([
    ['a rule that is not called qemu', 'out/os: a.o\nrun: out/os\n\t$(QEMU) -kernel $<\n'],
    [
      'a raw image',
      'out/os: k/swtch.o\n\tld -o $@ $^\nos.bin: out/os\n\tobjcopy -O binary $< $@\nQEMUOPTS = -kernel os.bin\n',
    ],
    ['no rule that starts QEMU', 'tags: k/swtch.o\n\tetags\nout/os: k/swtch.o\n\tld -o $@ $^\n'],
  ])('finds the kernel behind %s', (_, Makefile) => {
    const sources = { files: asFiles({ Makefile }), makefile: 'Makefile', diagnostics: [] };
    expect(new Project(sources).kernel).toBe('out/os');
  });

  it('does not append to a file that it has removed', () => {
    const { jobs } = plan('fs.img:\n\trm -f VERSION; echo 3 >> VERSION; echo 4 >> VERSION\n');
    expect(jobs.at(-1)!.steps).toMatchObject([
      { pieces: [{ text: '3\n' }] },
      { pieces: [{ file: 'VERSION' }, { text: '4\n' }] },
    ]);
  });

  it('says what it guessed about a shell command in a conditional', () => {
    const text = '\nifeq ($(shell hostname),)\nA = empty\nendif\n';
    const makefile = new Makefile(asFiles({ Makefile: text }), 'Makefile');
    expect(makefile.expand('$(A)')).toBe('empty');
    expect(makefile.warnings).toMatchObject([
      { line: 2, message: expect.stringContaining('hostname') },
    ]);
  });

  it('yields a plan or an error in the Makefile, however it is damaged', async () => {
    const { files } = await readSources(scratchTree());
    const all = new Map([...files, ...asFiles(FILES)]);
    const cases = Object.values(CASES).map((text) => `${text}\nfs.img: all\n`);
    const pieces = [
      ...'$(){}:=%#\\\n\t ;|,*["\'<>&',
      '$(call ',
      '$(eval ',
      'ifeq ',
      'else\n',
      'define ',
      '../',
    ];
    const texts = fc.oneof(
      damaged([String(files.get('Makefile'))], pieces),
      damaged(cases, pieces),
    );
    fc.assert(
      fc.property(texts, (text) => {
        try {
          const outputs = plan(text, all).jobs.flatMap((job) =>
            job.steps.map((step) => step.output),
          );
          expect(outputs.filter((output) => /^(\/|\.\.\/|-)/.test(output))).toEqual([]);
        } catch (error) {
          if (!(error instanceof BuildError)) throw error;
          expect(all.has(error.diagnostic.file!)).toBe(true);
        }
      }),
      { numRuns: 400 },
    );
  });
});
