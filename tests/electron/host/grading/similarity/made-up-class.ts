/** Makes up copy-on-write solutions as text, and disguises copies of them. Nothing here is built. */
import fc from 'fast-check';

export type Tree = Map<string, Buffer>;

export function chooser(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
  let next = 0;
  return <T>(...options: T[]): T => options[numbers[next++ % numbers.length] % options.length];
}

/** A program that staff gave out, and that most of the class has added to its tree. */
const GIVEN_PROGRAM = `int main(void) {
${Array.from({ length: 60 }, (_, step) => `  if (write(1, "step", ${step + 100}) < ${step}) exit(${step});`).join('\n')}
}`;

/** Every solution has the same outline, as real ones do. They differ in small choices. */
export function independentSolution(base: Tree, seed: number): Tree {
  const pick = chooser(seed);
  const index = pick(
    '(uint64)my_pa / PGSIZE',
    '((uint64)my_pa - KERNBASE) / PGSIZE',
    '(uint64)my_pa >> 12',
    '((uint64)my_pa - KERNBASE) >> PGSHIFT',
    '((char *)my_pa - end) / PGSIZE',
    'my_index(my_pa)',
  );
  const [counter, lock] = pick(
    [`my_refs.my_counts[${index}]`, '&my_refs.my_lock'],
    [`my_counts[${index}]`, '&my_lock'],
    [`my_refs[${index}].my_count`, `&my_refs[${index}].my_lock`],
  );
  const locked = (body: string) => `acquire(${lock});\n${body}\nrelease(${lock});`;
  const fail = pick('return -1;', 'return 0;', 'goto my_bad;', 'return 1;');
  const allocator = `
void my_up(void *my_pa) {
${pick('', 'if ((uint64)my_pa >= PHYSTOP)\npanic("up");', 'if ((uint64)my_pa % PGSIZE != 0 || (char *)my_pa < end)\nreturn;')}
${locked(pick(`${counter}++;`, `++${counter};`, `${counter} += 1;`, `${counter} = ${counter} + 1;`))}
}
int my_down(void *my_pa) {
${locked(pick(`int my_left = --${counter};`, `${counter}--;\nint my_left = ${counter};`, `int my_left = ${counter} - 1;\n${counter} = my_left;`, `uint my_left = (${counter} -= 1);`))}
${pick('', 'if (my_left < 0)\npanic("down");')}
${pick('return my_left;', 'return my_left == 0;', 'return my_left > 0 ? 1 : 0;')}
}`;
  const handler = `
int my_fault(${pick('pagetable_t my_table, uint64 my_va', 'uint64 my_va, pagetable_t my_table', 'struct proc *my_table, uint64 my_va')}) {
if (${pick('my_va >= MAXVA', 'my_va > MAXVA - 1', 'my_va >= myproc()->sz', 'my_va == 0 || my_va >= MAXVA')})
${fail}
pte_t *my_pte = walk(my_table, ${pick('my_va', 'PGROUNDDOWN(my_va)', 'my_va & ~(PGSIZE - 1)')}, 0);
if (${pick('my_pte == 0', '!my_pte')} || ${pick('(*my_pte & PTE_V) == 0', '!(*my_pte & PTE_U)', '(*my_pte & (PTE_V | PTE_U)) != (PTE_V | PTE_U)')})
${fail}
if (${pick('!(*my_pte & my_FLAG)', '(*my_pte & my_FLAG) == 0', '(PTE_FLAGS(*my_pte) & my_FLAG) != my_FLAG')})
${fail}
${pick('uint64 my_old = PTE2PA(*my_pte);', 'char *my_old = (char *)PTE2PA(*my_pte);', 'uint64 my_old = walkaddr(my_table, my_va);')}
${pick('char *my_new = kalloc();\nif (my_new == 0)', 'char *my_new;\nif ((my_new = kalloc()) == 0)', 'uint64 my_new = (uint64)kalloc();\nif (!my_new)')}
${fail}
memmove(${pick('my_new', '(void *)my_new', '(char *)my_new')}, ${pick('(void *)my_old', '(char *)my_old', 'my_old')}, ${pick('PGSIZE', '4096')});
${pick('*my_pte = PA2PTE(my_new) | PTE_FLAGS(*my_pte) | PTE_W;\n*my_pte &= ~my_FLAG;', '*my_pte = (PA2PTE(my_new) | PTE_W | PTE_FLAGS(*my_pte)) & ~my_FLAG;', 'uint my_flags = PTE_FLAGS(*my_pte) ^ my_FLAG;\nuvmunmap(my_table, my_va, 1, 0);\nmappages(my_table, my_va, PGSIZE, (uint64)my_new, my_flags | PTE_W);', '*my_pte = PA2PTE(my_new) | PTE_V | PTE_U | PTE_R | PTE_W;')}
kfree(${pick('(void *)my_old', 'my_old', '(char *)my_old')});
return 0;
}`;
  const program = `
int main(${pick('void', 'int argc, char *argv[]', 'int argc, char **argv')}) {
${pick('int', 'long', 'uint64')} my_size = ${pick('(PHYSTOP - KERNBASE) / 3 * 2', '2 * (PHYSTOP - KERNBASE) / 3', '85 * 1024 * 1024', '90000000', '21845 * PGSIZE', '86 << 20')};
char *my_memory = sbrk(my_size);
if (${pick('my_memory == (char *)-1', '(long)my_memory < 0', '(uint64)my_memory == -1')})
exit(${pick(1, -1, 2)});
for (${pick('int my_at = 0; my_at < my_size; my_at += PGSIZE', 'long my_at = 0; my_at < my_size; my_at += 4096', 'int my_at = my_size - 1; my_at >= 0; my_at -= PGSIZE')})
my_memory[my_at] = ${pick('1', 'my_at', 'getpid()', 'my_at % 251')};
${pick('if (fork() == 0)\nexit(0);', 'int my_pid = fork();\nif (my_pid < 0)\nexit(1);', 'if (!fork())\nreturn 0;')}
wait(0);
exit(0);
}`;
  const tree = new Map(base);
  const append = (name: string, text: string) =>
    tree.set(name, Buffer.from(`${base.get(name) ?? ''}${text}\n`));
  append('kernel/kalloc.c', allocator);
  append(pick('kernel/vm.c', 'kernel/trap.c'), handler);
  append('user/cowtest.c', program);
  if (pick(true, true, true, false)) append('user/given.c', GIVEN_PROGRAM);
  return tree;
}

const isPlainStatement = (line: string) => /^\s*[\w*].*;$/.test(line);

export const DISGUISES = {
  renamed: (text: string) =>
    text.replace(
      /\b(my_\w+|kref\w*|uvmunshare|PTE_COW|owners|frame|pte|pa|va)\b/g,
      (name) => `x${[...name].reverse().join('')}`,
    ),
  reordered: (text: string) =>
    text
      .split(/(?<=\n}\n)/)
      .reverse()
      .join(''),
  commented: (text: string) =>
    text.replace(/(^| )\/\/.*/gm, '').replace(/;\n/g, '; /* if (done) { */\n// توضیح\n'),
  padded: (text: string) => {
    let count = 0;
    const lines = text
      .split('\n')
      .map((line) =>
        line.includes('my_') && isPlainStatement(line)
          ? `${line}\nwhile (0 > ${++count}) unused += ${count};`
          : line,
      );
    return `${lines.join('\n')}\nvoid never(int unused) {\n${'unused = unused * 7 + (unused >> 3);\n'.repeat(count)}}\n`;
  },
  reformatted: (text: string) =>
    text
      .replace(/^(\s*if \(.*\))\n(.*;)$/gm, '$1 {\n$2\n}')
      .replace(/^[^"#\n/\\]+$/gm, (line) => `\t${line.replace(/, /g, ' ,\n').replace(/ = /g, '=')}`)
      .replaceAll('\n', '\r\n'),
};

/** Changes each file that differs from the base, the base's own part of it too. */
export function disguised(base: Tree, tree: Tree, disguises: ((text: string) => string)[]): Tree {
  return new Map(
    [...tree].map(([name, data]) => {
      if (base.get(name)?.equals(data) || !/\.[ch]$/.test(name)) return [name, data];
      return [name, Buffer.from(disguises.reduce((text, change) => change(text), String(data)))];
    }),
  );
}
