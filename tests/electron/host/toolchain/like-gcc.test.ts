/** One tree, built by the embedded toolchain and by GCC, must behave alike. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import type { BuildProducts } from '../../../../electron/host/toolchain/core/types.ts';
import { listingsOf } from '../../../../electron/host/toolchain/listings/listings.ts';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { Guest, HAS_GCC, TOOLCHAINS } from '../../../support/guest.ts';
import { findQemu, runOnQemu } from '../../../support/qemu.ts';
import { append, build, errorsOf, slimStarter, write } from './trees.ts';

const HEAD = '#include "kernel/types.h"\n#include "user/user.h"\n';
const TURNS = 2_000_000;

/** Each passes time in its own way, with `N` turns in all. */
const KEPT_LOOPS = {
  empty: 'for (int i = 0; i < N; i++);',
  nested: 'for (int i = 0; i < N / 500; i++) for (int j = 0; j < 500; j++) {}',
  unused: 'long sum = 0; for (int i = 0; i < N; i++) sum += i * 3; (void)sum;',
  summed: 'long sum = 0; for (long i = 0; i < turns; i++) sum += i * i; sink = sum;',
  down: 'uint64 left = turns; do left--; while (left);',
  jump: 'int i = 0; again: if (++i < turns) goto again;',
  search: 'for (int i = 0; i < N; i++) if (i == turns) return 1;',
  inlined: 'inlined(turns);',
  result: 'sink = counted(turns);',
  elsewhere: 'elsewhere(turns);',
  attribute: 'unoptimised(turns);',
  pragma: 'under_pragma(turns);',
  kernel: 'kill(-turns);',
};
/** GCC sees that the call has no effect. */
const DROPPED_LOOPS = { dropped: 'counted(turns);' };
const LOOPS = Object.entries({ ...KEPT_LOOPS, ...DROPPED_LOOPS });

const FILES = {
  'user/burn.c': `${HEAD}#define N ${TURNS}
int turns = N;
long sink;
void elsewhere(int);
static inline void inlined(int n) { while (n-- > 0); }
int counted(int n) { int count = 0; for (int i = 0; i < n; i++) count++; return count; }
__attribute__((optimize("O0"))) void unoptimised(int n) { for (int i = 0; i < n; i++); }
#pragma GCC push_options
#pragma GCC optimize ("O0")
void under_pragma(int n) { for (int i = 0; i < n; i++); }
#pragma GCC pop_options
${LOOPS.map(([name, code]) => `int loop_${name}(void) { ${code} return 0; }`).join('\n')}
int main(int argc, char **argv) {
${LOOPS.map(([name]) => `  if (!strcmp(argv[1], "${name}")) return loop_${name}();`).join('\n')}
  return 0;
}
`,
  'user/elsewhere.c': 'void elsewhere(int n) { for (int i = 0; i < n; i++); }\n',

  'user/pins.h': `register int kept __asm__("s11");
register unsigned char small asm ("x26"); // register int not_this asm("s2");
register const char *text asm("s9");
register unsigned long stack asm("sp");
`,
  'user/pinned.c': `${HEAD}#include "user/pins.h"
void change(void);
int main(void) {
  register long local asm("a5");
  long real;
  kept = 7, small = 250, text = "pinned";
  change();
  local = 5;
  asm volatile("add %0, s11, %1" : "=r"(real) : "r"(local));
  printf("%d %d %s %d %d\\n", kept, small, text, real == -9, stack % 16 == 0);
  return 0;
}
`,
  'user/change.c': '#include "pins.h"\nvoid change(void) { kept *= -2; small += 10; text++; }\n',

  'user/held.c': `${HEAD}
int main(void) {
  long first, second;
  asm volatile("li a0, 41" : : : "a0");
  for (int i = 0; i < 100000; i++);
  asm volatile("mv %0, a0" : "=r"(first));
  asm volatile("li a0, 42\\n\\tli a1, 0" : : : "a0", "a1");
  for (volatile int i = 0; i < 1000; i++);
  asm volatile("add %0, a0, a1" : "=r"(second));
  printf("%d %d\\n", (int)first, (int)second);
  return 0;
}
`,

  'user/unset.c': `${HEAD}
int main(void) {
  register uint64 frame asm("s0");
  register char *stack asm("sp");
  printf("%d %d\\n", frame == (uint64)__builtin_frame_address(0), frame - (uint64)stack < 200);
  return 0;
}
`,
  'user/sealed.c': `${HEAD}const int limit = 1;
void literal(void) { char *text = "abc"; text[0] = 'x'; printf("%s", text); }
void constant(void) { *(int *)&limit = 2; printf("%p", &limit); }
int main(void) {
  for (int way = 0, status; way < 2; way++) {
    if (fork() == 0) way ? literal() : constant(), exit(0);
    wait(&status);
    printf("status %d\\n", status);
  }
  return 0;
}
`,

  'user/where.c': `${HEAD}
char area[8 * 4096], odd[13], flag;
static short counts[3];
int first = 1, table[5] = {1};
long last;
const int fixed = 4;
char never[21];
int main(void) {
  static int calls;
  odd[calls++] = counts[last]++;
  printf("%d\\n", (int)((uint64)area % 4096));
  return 0;
}
`,

  'user/plus.cc': `#include <stddef.h>
#include <stdbool.h>
extern "C" {
#include "kernel/types.h"
void printf(const char *, ...);
void *malloc(uint);
}
#include "shapes.hpp"
void *operator new(size_t size) { return malloc(size); }
template <typename T, int N> T total(const T (&items)[N]) {
  T sum{};
  for (auto item : items) sum += item;
  return sum;
}
int main() {
  Shape *shape = new Square(3);
  const int sizes[] = {1, 2, shape->area()};
  printf("%d %d\\n", [&] { return total(sizes); }(), Shape::made);
  return 0;
}
`,
  'user/shapes.hpp': `struct Shape {
  static inline int made = 0;
  Shape() { made++; }
  virtual int area() const = 0;
};
struct Square : Shape {
  explicit Square(int side);
  int area() const override;
  int side;
};
`,
  'user/shapes.cpp': `#include "shapes.hpp"
Square::Square(int side) : side(side) {}
int Square::area() const { return side * side; }
`,

  'user/settings.c': `${HEAD}#include "Kernel/Param.h"
int main(void) { printf("%s %d %d\\n", POLICY, PORT >= 25099 && PORT < 30099, PAGES + NCPU - HARTS); return 0; }
void save(double *to) { asm volatile("fsd f0, 0(%0)" : : "r"(to)); }
`,
};

const SETTINGS = `POLICY = RR
CFLAGS += -DPOLICY=\\"$(POLICY)\\" -DPORT=$(shell expr \`id -u\` % 5000 + 25099)
CFLAGS += -DPAGES=\`expr 3 \\* 4\`
CFLAGS += -DHARTS=$(shell sed -n 's/.*define NCPU *\\([0-9]*\\).*/\\1/p' kernel/param.h)
CXX = $(TOOLPREFIX)g++
CXXFLAGS = -mcmodel=medany -ffreestanding -fno-exceptions -fno-rtti -std=c++17 -O -I.
`;

const PRINTS = {
  pinned: '-14 4 inned 1 1',
  held: '41 42',
  unset: '1 1',
  where: '96',
  plus: '12 1',
  settings: 'FCFS 1 12',
};

function tree() {
  const root = slimStarter();
  write(root, FILES);
  const programs = ['burn', 'sealed', ...Object.keys(PRINTS)]
    .map((name) => `$U/_${name}`)
    .join(' ');
  editFile(root, 'Makefile', '# ---- Building', `${SETTINGS}UPROGS += ${programs}\n#`);
  editFile(root, 'Makefile', '$< $(ULIB)', '$(filter %.o,$^)');
  const parts = { burn: 'elsewhere', pinned: 'change', plus: 'shapes' };
  for (const [name, part] of Object.entries(parts))
    append(root, 'Makefile', `\n$U/_${name}: $U/${part}.o\n`);
  editFile(root, 'user/user.ld', '.sbss.* .bss', '.sbss.*) *(.bss');
  editFile(
    root,
    'kernel/proc.c',
    /^int kill\(int pid\)\s*\{/m,
    '$& for (int i = pid; i < 0; i++);',
  );
  return root;
}

const HAS_QEMU = findQemu() !== undefined;
if (!HAS_GCC) process.stderr.write('\nSKIPPED: the comparison with GCC, which is not installed.\n');
if (!HAS_QEMU)
  process.stderr.write('\nSKIPPED: running GCC’s build on QEMU, which is not installed.\n');

describe('the embedded toolchain, like GCC,', () => {
  const built = {} as Record<
    'embedded' | 'host',
    { products: BuildProducts; guest: Guest; costs: Record<string, number> }
  >;
  beforeAll(async () => {
    const root = tree();
    for (const toolchain of TOOLCHAINS) {
      const result = await build(root, { toolchain, make: ['POLICY=FCFS', 'CPUS=1'] });
      expect(errorsOf(result)).toEqual([]);
      const guest = new Guest(result.products!);
      guest.slice = 20_000;
      guest.boot().exec('burn none');
      const costs: Record<string, number> = {};
      for (const loop of ['none', ...LOOPS.map(([name]) => name)]) {
        const before = guest.machine.instructions;
        guest.exec(`burn ${loop}`);
        costs[loop] = guest.machine.instructions - before;
      }
      built[toolchain] = { products: result.products!, guest, costs };
    }
  }, 120_000);

  /** Instructions for each turn, beyond those of a run that has no loop. */
  const costOf = (loop: string, toolchain: 'embedded' | 'host') =>
    (built[toolchain].costs[loop] - built[toolchain].costs.none) / TURNS;

  it.each(Object.keys(KEPT_LOOPS))('keeps the loop “%s”', (loop) => {
    expect(costOf(loop, 'embedded')).toBeGreaterThan(1.5);
  });

  it.skipIf(!HAS_GCC).each(LOOPS)('spends about as long on the loop “%s”', (loop) => {
    const [ours, theirs] = [costOf(loop, 'embedded'), costOf(loop, 'host')];
    expect(Math.abs(ours - theirs), `${ours} against ${theirs}`).toBeLessThan(0.4 * theirs + 0.4);
  });

  it.each(Object.entries(PRINTS))('builds %s, which prints %s', (program, line) => {
    for (const toolchain of TOOLCHAINS)
      expect(built[toolchain].guest.exec(program), toolchain).toBe(`${line}\n$ `);
  });

  it('keeps a store to a string literal or a constant, for which the program is killed', () => {
    for (const toolchain of TOOLCHAINS)
      expect(built[toolchain].guest.exec('sealed').match(/status .*/g), toolchain).toEqual([
        'status -1',
        'status -1',
      ]);
  });

  it('boots with the harts that a variable asks for', () => {
    for (const toolchain of TOOLCHAINS) expect(built[toolchain].products.board.harts).toBe(1);
  });

  it.skipIf(!HAS_GCC)('puts each variable at the same place in its page', () => {
    const [ours, theirs] = TOOLCHAINS.map((toolchain) => {
      const elf = parseElf(readFileSync(built[toolchain].products.programs.where));
      const names = 'area odd flag counts first table last never'.split(' ');
      return names.map((name) => `${name} ${elf.symbol(name)!.address % 4096}`);
    });
    expect(ours).toEqual(theirs);
  });

  it.skipIf(!HAS_GCC)('lists the code and the symbols as objdump does', () => {
    const file = built.host.products.programs.where;
    const sources = new Map(Object.entries(FILES));
    const listings = listingsOf({ kernel: readFileSync(file), programs: {}, sources });
    const objdump = (option: string) =>
      execFileSync('riscv64-unknown-elf-objdump', [option, file], { encoding: 'utf8' });
    // Versions of objdump differ in whether they write the `i` of `addi` and the `ra` of `jal`.
    const instructions = (text: string) =>
      [...text.matchAll(/^ +(\w+):\t(\w+) *\t(\S+)\t?([^#\n]*?)( #.*)?$/gm)].map(
        ([, at, bits, name, operands]) =>
          [
            at,
            bits,
            name.replace(/i(w?)$/, '$1'),
            operands.replace(/^ra,(?=\w+ <)/, '').replace(/0x\w+/, (hex) => String(Number(hex))),
          ].join(' '),
      );
    const code = listings.get('kernel/kernel.asm')!();
    expect(instructions(code).length).toBeGreaterThan(500);
    expect(instructions(code)).toEqual(instructions(objdump('-d')));
    expect(code).toMatch(/^0{16} <main>:\n[^]*?^ {2}odd\[calls\+\+\].*\n +\w+:\t/m);
    const address = /^(\w+) .* area$/m.exec(objdump('-t'))![1];
    expect(listings.get('kernel/kernel.sym')!()).toContain(`${address} area\n`);
  });

  it.skipIf(!HAS_GCC || !HAS_QEMU)('prints what GCC’s build prints on QEMU', async () => {
    const commands = Object.keys(PRINTS);
    const run = { ...built.host.products, harts: 1, commands, timeoutSeconds: 100 };
    const { output } = await runOnQemu(run);
    for (const [program, line] of Object.entries(PRINTS))
      expect(output).toContain(`${program}\n${line}\n`);
  });
});
