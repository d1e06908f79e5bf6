/** The ways in which students' trees differ, each made by altering the starter. */
import iconv from 'iconv-lite';
import { cpSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { addProgram, editFile } from '../../../support/edit-tree.ts';
import { buildGuest, Guest, TOOLCHAINS } from '../../../support/guest.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import {
  append,
  build,
  errorsOf,
  privateStore,
  read,
  setVariable,
  slimStarter,
  tinyTree,
  write,
} from './trees.ts';

async function boot(root: string) {
  return new Guest(await buildGuest(root)).boot();
}

async function expectEcho(root: string) {
  expect((await boot(root)).exec('echo alive')).toMatch(/^alive\n/);
}

describe.each(TOOLCHAINS)('with the %s toolchain', (toolchain) => {
  it('a tree with files missing, stale and extra boots unedited', async () => {
    const root = slimStarter();
    const at = (name: string) => path.join(root, name);
    rmSync(at('mkfs'), { recursive: true });
    rmSync(at('README'));
    editFile(
      root,
      'Makefile',
      'ifndef TOOLPREFIX',
      'TOOLPREFIX = /Users/sara/riscv/bin/riscv64-unknown-elf-\n$&',
    );
    cpSync(at('kernel'), at('backup/kernel'), { recursive: true });
    write(root, {
      'README.md': 'Our report.\n',
      'backup/kernel/param.h': '#error stale\n',
      'fs.img': 'stale',
      'kernel/vm.o': 'stale',
      'kernel/vm.d': 'kernel/vm.o: /Users/sara/include/stdarg.h\n',
      'kernel/kernel': '\x7fELF stale',
      'user/_echo': '\x7fELF stale',
      'user/usys.S': 'stale',
      'kernel/vm.c\uf03aZone.Identifier': '[ZoneTransfer]\n',
      'cmake-build-debug/kernel/fs.h': '#error stale\n',
      ...(process.platform === 'win32' ? {} : { 'user/sh.c:Zone.Identifier': '[ZoneTransfer]\n' }),
    });
    const before = readdirSync(root, { recursive: true });
    const result = await build(root, { toolchain });
    expect(result.diagnostics).toMatchObject([
      { severity: 'note', message: expect.stringContaining('README.md') },
    ]);
    expect(new Guest(result.products!).boot().exec('cat README')).toMatch(/^Our report\.\n/);
    expect(readdirSync(root, { recursive: true })).toEqual(before);
  });

  it('other encodings and line ends, in a Persian path with spaces, give the same bytes', async () => {
    const text = '// توضيح\n#define TEXT \\\n  "سلام"\nchar text[] = TEXT;\nvoid start(void) {}\n';
    const script = 'print "nop\\n";\n';
    const rule = 'OBJS += \\\n kernel/made.o\nkernel/made.S: kernel/made.pl\n\tperl $< > $@\n';
    const clean = tinyTree({ 'kernel/main.c': text, 'kernel/made.pl': script }, rule);
    const root = path.join(scratchFolder(), "تمرین سوم (it's #3)", 'xv6 riscv');
    cpSync(clean, root, { recursive: true });
    const recode = (name: string, encoding: string, addBOM: boolean) =>
      write(root, {
        [name]: iconv.encode(read(clean, name).replaceAll('\n', '\r\n'), encoding, { addBOM }),
      });
    recode('Makefile', 'utf8', true);
    recode('kernel/main.c', 'windows-1256', false);
    recode('kernel/kernel.ld', 'utf16le', true);
    recode('kernel/made.pl', 'utf16be', true);
    recode('kernel/fs.h', 'utf16le', false);
    recode('user/hello.c', 'utf8', true);
    const expected = await buildGuest(clean, toolchain);
    // The cache, too, is under a home folder that may have such a name.
    setVariable('XV6LAB_HOME', path.join(root, '..', 'خانه من'));
    privateStore();
    const actual = await buildGuest(root, toolchain);
    for (const product of ['kernel', 'disk'] as const) {
      expect(readFileSync(actual[product]).equals(readFileSync(expected[product]))).toBe(true);
    }
  });

  it('a README is supplied when there is none at all', async () => {
    const root = tinyTree();
    rmSync(path.join(root, 'README'));
    expect(readFileSync((await buildGuest(root, toolchain)).disk).includes('has no README')).toBe(
      true,
    );
  });

  it('what only a newer compiler objects to does not stop the build', async () => {
    const source = `void again(int n) { again(n + 1); }
      void takes(void (*f)(char *)) { f(0); }
      void old() {}
      void start(void) { takes(old); takes(again); }\n`;
    const result = await build(tinyTree({ 'kernel/main.c': source }), { toolchain });
    expect(result.ok).toBe(true);
    expect(result.diagnostics).toContainEqual(
      expect.objectContaining({ line: 4, severity: 'warning' }),
    );
  });

  it('a call with no declaration is still an error under -Werror', async () => {
    const root = tinyTree({ 'kernel/main.c': 'void start(void) { kalloc(); }\n' });
    expect(errorsOf(await build(root, { toolchain }))[0].message).toMatch(/implicit.*declaration/);
  });
});

describe('a tree from earlier phases', () => {
  it('boots with more system calls, objects and process fields, and an include folder', async () => {
    const root = slimStarter();
    write(root, {
      'include/extra.h':
        '#include <stdint.h>\n#include <stdbool.h>\n#include <stddef.h>\n#include <limits.h>\n#define ANSWER (INT8_MAX + CHAR_BIT + true + (size_t)UINT64_C(1))\n',
      'kernel/extra.c': '#include "extra.h"\nuint64_t sys_answer(void) { return ANSWER; }\n',
    });
    editFile(root, 'Makefile', '$K/vm.o', '$K/vm.o $K/extra.o');
    append(root, 'Makefile', '$K/extra.o: CFLAGS += -I include\n');
    editFile(root, 'kernel/proc.h', /^struct proc \{/m, '$&\n  int tickets[5];');
    append(root, 'kernel/syscall.h', '#define SYS_answer 31\n');
    append(root, 'kernel/defs.h', 'uint64 sys_answer(void);\n');
    editFile(root, 'kernel/syscall.c', /\[SYS_fork\]/, '[SYS_answer] = sys_answer, $&');
    append(root, 'user/usys.pl', 'entry("answer");\n');
    addProgram(root, 'ask', 'int answer(void); printf("%d\\n", answer());');
    expect((await boot(root)).exec('ask')).toMatch(/^137\n/);
  });

  it('prints with a printf that knows floats, and traps only when it meets one', async () => {
    const root = slimStarter();
    const withFloats = `case 'f': {
      static volatile double number = 1.5;
      for (double rest = number; rest > 0.001; rest = rest * 10 - (int)(rest * 10)) put(output, '0' + (int)rest);
      break;
    }
    $&`;
    editFile(root, 'user/printf.c', "case 's':", withFloats);
    addProgram(
      root,
      'real',
      'printf("before\\n"); char f[] = "%f"; printf(f, 0); printf("after\\n");',
    );
    const output = (await boot(root)).exec('real');
    expect(output).toContain('before');
    expect(output).not.toContain('after');
  });

  it('links what GCC may inline: a plain inline function, and a copy of a structure', async () => {
    const source = `struct big { long words[40]; } a, b;
      __attribute__((noreturn)) void quit(void) { for (;;) a.words[0]++; }
      inline void rare(int n) { for (volatile int i = 0; i < n; i++) a = b; }
      int main(int n) { if (n) { rare(n); quit(); } return 0; }\n`;
    expect(errorsOf(await build(tinyTree({ 'user/hello.c': source })))).toEqual([]);
  });

  it.each([
    ['CPUS := 1 # for simplicity', '128M', 128, { harts: 1, ramBytes: 128 << 20 }, 0],
    ['CPUS := 4', '256M', 256, { harts: 4, ramBytes: 256 << 20 }, 0],
    ['CPUS := 3', '128M', 256, { harts: 3, ramBytes: 256 << 20 }, 1],
    ['CPUS := 16', '3G', 128, { harts: 8, ramBytes: 128 << 20 }, 0],
  ])(
    'gets its board from %s, -m %s and a PHYSTOP of %i MiB',
    async (cpus, m, top, board, warnings) => {
      const root = tinyTree({}, `${cpus}\nqemu: ; qemu-system-riscv64 -m ${m} -smp $(CPUS)`);
      editFile(
        root,
        'kernel/memlayout.h',
        /#define PHYSTOP.*/,
        `#define PHYSTOP (KERNBASE + (${top}L << 20))`,
      );
      const { products, diagnostics } = await build(root);
      expect(products!.board).toEqual({ ...board, virtio: 'legacy' });
      expect(diagnostics).toHaveLength(warnings);
    },
  );

  it('gets an error when PHYSTOP is more than the machine can have', async () => {
    const root = tinyTree();
    editFile(
      root,
      'kernel/memlayout.h',
      /#define PHYSTOP.*/,
      '#define PHYSTOP (KERNBASE + (4L << 30))',
    );
    expect(errorsOf(await build(root))).toMatchObject([{ file: 'kernel/memlayout.h' }]);
  });
});

describe('a tree from another year', () => {
  it('boots as of 2020: no PMP, no global entry, legacy virtio, one writable segment', async () => {
    const root = slimStarter();
    editFile(root, 'kernel/start.c', /^ *w_pmp.*\n/gm, '');
    editFile(root, 'kernel/entry.S', /^\s*\.globa?l\s+_entry.*$/m, '');
    editFile(root, 'Makefile', /^.*force-legacy.*\n/m, '');
    editFile(root, 'Makefile', /-T \$U\/user\.ld/g, '-N -e _main -Ttext 0');
    // The legacy interface takes the queue as one area, whose last ring starts on a new page.
    editFile(root, 'kernel/virtio_disk.c', '!= VIRTIO_VERSION_MODERN', '!= 1');
    editFile(
      root,
      'kernel/virtio_disk.c',
      /^ *set_address\(VIRTIO_MMIO_QUEUE_DESC_LOW[^]*?QUEUE_READY\) = 1;/m,
      'enum { PAGE_SIZE = 0x28, QUEUE_PFN = 0x40 };\n*mmio(PAGE_SIZE) = 4096;\n*mmio(QUEUE_PFN) = (uint64)&disk >> 12;',
    );
    editFile(
      root,
      'kernel/virtio_disk.c',
      /(descriptors\[NUM\]|virtq_used finished).*;/g,
      '$1 __attribute__((aligned(4096)));',
    );
    const products = await buildGuest(root);
    expect(products.board.virtio).toBe('legacy');
    expect(parseElf(readFileSync(products.programs.echo)).segments).toHaveLength(1);
    expect(new Guest(products).boot().exec('echo alive')).toMatch(/^alive\n/);
  });

  it('makes a flat initcode with objcopy, as of 2022', async () => {
    const rule = `UPROGS += user/first
user/first: user/first.S
\t$(CC) $(CFLAGS) -march=rv64g -nostdinc -c $< -o $@.o
\t$(LD) -N -e begin -Ttext 0 -o $@.out $@.o
\t$(TOOLPREFIX)objcopy -S -O binary $@.out $@
\t$(TOOLPREFIX)objdump -t $@.out | sed '1d; /^$$/d' > $@.sym`;
    const root = tinyTree(
      { 'user/first.S': '.globl begin\nbegin: li a0, 1\necall\n.ascii "/init"\n' },
      rule,
    );
    const flat = Buffer.concat([Buffer.from('1305100073000000', 'hex'), Buffer.from('/init\0')]);
    expect(readFileSync((await buildGuest(root)).disk).indexOf(flat) % 1024).toBe(0);
  });

  it('boots as of 2025: new CSRs, pause, a stub apart for sbrk, programs entered at start', async () => {
    const root = slimStarter();
    const timer =
      '__asm__ volatile("csrs menvcfg, %0; csrw stimecmp, %1" : : "r"(1UL << 63), "r"(-1L));';
    editFile(root, 'kernel/start.c', 'w_satp(0);', `$& ${timer}`);
    editFile(
      root,
      'user/usys.pl',
      /print "\.global.*\n.*\n/,
      'my $label = $name;\nif ($name eq "sbrk") { $label = "sys_$name"; }\nprint ".global $label\\n$label:\\n";\n',
    );
    append(root, 'user/usys.pl', 'print "#define SYS_pause SYS_sleep\\n";\nentry("pause");\n');
    append(
      root,
      'user/ulib.c',
      'char *sys_sbrk(int);\nchar *sbrk(int n) { return sys_sbrk(n); }\n',
    );
    editFile(root, 'user/user.ld', /ENTRY.*/, '');
    editFile(root, 'user/ulib.c', /\b_main\b/g, 'start');
    await expectEcho(root);
  });

  it("boots with a course Makefile's includes, probes and variables for each target", async () => {
    const root = slimStarter();
    const course = `-include conf/lab.mk
XFLAGS = -DLAB_$(shell echo $(LAB) | tr a-z A-Z)
ifeq ($(LAB),$(filter $(LAB), lazy cow))
XFLAGS += $(shell $(CC) -fno-stack-protector -E -x c /dev/null >/dev/null 2>&1 && echo -DPROBED)
endif
ifneq ($(shell $(CC) -dumpspecs 2>/dev/null | grep -e nopie),)
XFLAGS += -fplugin=never
endif
PORT := $(shell expr \`id -u\` % 100)
$U/echo.o: CFLAGS += $(XFLAGS)
$U/usys.S: $U/usys.pl
\tcat $< > $U/all.pl
\techo 'entry("extra")' >> $U/all.pl
\tperl $U/all.pl > $@
`;
    write(root, { 'conf/lab.mk': 'LAB=cow\n' });
    append(root, 'Makefile', course);
    append(root, 'kernel/syscall.h', '#define SYS_extra 30\n');
    append(
      root,
      'user/echo.c',
      'int extra(void), (*used)(void) = extra;\n_Static_assert(LAB_COW && PROBED, "");\n',
    );
    await expectEcho(root);
  });

  it('finds its headers after they have moved to include/', async () => {
    const root = tinyTree();
    renameSync(path.join(root, 'kernel'), path.join(root, 'include'));
    for (const name of ['main.c', 'kernel.ld'])
      write(root, { [`kernel/${name}`]: read(root, `include/${name}`) });
    expect(readFileSync((await buildGuest(root)).disk)).toHaveLength(2000 * 1024);
  });
});
