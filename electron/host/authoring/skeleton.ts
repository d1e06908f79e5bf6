/** A small assignment that is complete and proved, for an instructor to change into their own. */
import { readStarter } from '../workspace/templates.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { type Edit, withEdits } from './mistakes.ts';

const MANIFEST = `{
  "version": 2,
  "zipName": "{ids}_getppid.zip",
  "calls": { "getppid": ["parentpid"] },
  "groups": [
    {
      "id": "required",
      "title": { "en": "Required", "fa": "خواسته‌ها" },
      "checks": [
        {
          "id": "build", "kind": "build", "points": 1,
          "title": { "en": "It builds", "fa": "پروژه ساخته می‌شود" },
          "description": { "en": "Everything compiles.", "fa": "همه‌چیز کامپایل می‌شود." }
        },
        {
          "id": "boot", "kind": "boot", "points": 1,
          "title": { "en": "It boots", "fa": "هسته راه‌اندازی می‌شود" },
          "description": { "en": "The shell starts.", "fa": "پوسته اجرا می‌شود." }
        },
        {
          "id": "call", "kind": "program", "program": "parent", "points": 5,
          "title": "getppid",
          "description": { "en": "A child gets its parent's pid.", "fa": "فرزند pid والدش را می‌گیرد." },
          "hints": [{ "en": "Read struct proc.", "fa": "ساختار proc را بخوانید." }]
        },
        {
          "id": "program", "kind": "command", "requires": ["call"], "points": 3,
          "commands": [{ "type": "ppid", "expect": { "line": "2" }, "status": 0 }],
          "title": "ppid",
          "description": { "en": "ppid prints the shell's pid.", "fa": "برنامه‌ی ppid شماره‌ی پوسته را چاپ می‌کند." }
        }
      ]
    }
  ],
  "failures": {
    "wrong-pid": {
      "en": "getppid returned {actual}, but the parent's pid is {expected}.",
      "fa": "فراخوانی getppid مقدار {actual} را برگرداند، ولی pid والد {expected} است.",
      "lookIn": "getppid"
    }
  }
}
`;

const PROGRAM = `#include "lab.h"

void check(int argc, char **argv)
{
  int parent = call0(GETPID);

  if (must_fork() == 0) {
    require_equal(call0(SYS_getppid), parent, "wrong-pid");
    quit(0);
  }
  wait_for_success();
}
`;

const MISTAKES = `{
  "version": 1,
  "mistakes": [
    {
      "id": "own-pid", "check": "call", "function": "sys_getppid",
      "edits": [{ "file": "kernel/sysproc.c", "find": "myproc()->parent->pid", "replace": "myproc()->pid" }]
    },
    {
      "id": "not-on-disk", "check": "program",
      "edits": [{ "file": "Makefile", "find": "$U/_ppid", "replace": "" }]
    }
  ]
}
`;

const HEADER = '---\nchecks: build, boot, call, program\n---\n';

const ENGLISH = `${HEADER}
# Add getppid

Add the system call \`getppid\` to the table beside [\`syscall\`](kernel/syscall.c#syscall). It returns the pid of the caller's parent.

Then write a program \`ppid\` that prints it, add that to [\`UPROGS\`](Makefile#UPROGS), and [run the checks](lab:check).

## ? Why must the call hold a lock?

The parent may exit meanwhile, and its children then go to init.
`;

const PERSIAN = `${HEADER}
# افزودن getppid

فراخوانی سیستمی \`getppid\` را به جدولِ کنار [\`syscall\`](kernel/syscall.c#syscall) اضافه کنید. این فراخوانی pid والد را برمی‌گرداند.

سپس برنامه‌ای به نام \`ppid\` بنویسید که آن را چاپ کند، آن را به [\`UPROGS\`](Makefile#UPROGS) اضافه کنید و [آزمون‌ها را اجرا کنید](lab:check).

## ؟ چرا این فراخوانی باید قفل بگیرد؟

ممکن است والد در همان حال خارج شود و فرزندانش به init سپرده شوند.
`;

const HANDLER = `uint64 sys_getppid(void)
{
  extern struct spinlock wait_lock;

  acquire(&wait_lock);
  int pid = myproc()->parent ? myproc()->parent->pid : 0;
  release(&wait_lock);
  return pid;
}

`;

const USER_PROGRAM = `#include "kernel/types.h"
#include "user/user.h"

int main(void)
{
  printf("%d\\n", getppid());
  return 0;
}
`;

const before = (file: string, find: string, added: string): Edit => ({
  file,
  find,
  replace: added + find,
});

const SOLUTION = [
  before('kernel/syscall.h', '#define SYS_sysinfo', '#define SYS_getppid 23\n'),
  before('kernel/syscall.c', 'uint64 sys_sbrk(void);', 'uint64 sys_getppid(void);\n'),
  before('kernel/syscall.c', '  [SYS_sbrk]', '  [SYS_getppid] = sys_getppid,\n'),
  before('kernel/sysproc.c', 'uint64 sys_sbrk(void)', HANDLER),
  before('user/user.h', 'int getpid(void);', 'int getppid(void);\n'),
  before('user/usys.pl', 'entry("sbrk");', 'entry("getppid");\n'),
  before('Makefile', '\t$U/_sysinfo\\', '\t$U/_ppid\\\n'),
];

/** Fills a folder that is new or empty. */
export async function writeSkeleton(folder: string): Promise<void> {
  const texts = {
    'assignment.json': MANIFEST,
    'mistakes.json': MISTAKES,
    'checks/parent.c': PROGRAM,
    'handout/en/01-getppid.md': ENGLISH,
    'handout/fa/01-getppid.md': PERSIAN,
    'solution/user/ppid.c': USER_PROGRAM,
  };
  const files = new Map<string, Buffer>(
    Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]),
  );
  for (const [name, data] of withEdits(await readStarter(), SOLUTION))
    if (SOLUTION.some(({ file }) => file === name)) files.set(`solution/${name}`, data);
  await writeTree(folder, files);
}
