import { countersOverflow } from './counters-overflow.ts';
import { fullDisk } from './crashes/full-disk.ts';
import { missingProgram } from './crashes/missing-program.ts';
import { panic } from './crashes/panic.ts';
import { stackJump } from './crashes/stack-jump.ts';
import { userCrash } from './crashes/user-crash.ts';
import { endlessFault } from './endless-fault.ts';
import { freeList } from './free-list.ts';
import { gainedPermission } from './gained-permission.ts';
import { deadlock } from './hangs/deadlock.ts';
import { hangs } from './hangs/hangs.ts';
import { kernelWrite } from './kernel-write.ts';
import { lateStval } from './late-stval.ts';
import { leak } from './leak.ts';
import { lostPermission } from './lost-permission.ts';
import { mappedAndFree } from './mapped-and-free.ts';
import type { Rule } from './rule.ts';
import { sharedFrameChanged } from './shared-frame-changed.ts';
import { leakOrigin, sanitize } from './sanitize.ts';
import { unlockedCount } from './unlocked-count.ts';
import { writableShared } from './writable-shared.ts';
import { wrongCopy } from './wrong-copy.ts';
import { wrongCount } from './wrong-count.ts';
import { wrongRegisters } from './wrong-registers.ts';
import { wrongResult } from './wrong-result.ts';

/** When several rules find something in one event, their findings come in this order. */
export const RULES: readonly Rule[] = [
  panic,
  deadlock,
  hangs,
  stackJump,
  fullDisk,
  userCrash,
  missingProgram,
  sanitize,
  gainedPermission,
  lostPermission,
  writableShared,
  sharedFrameChanged,
  wrongCopy,
  wrongRegisters,
  lateStval,
  endlessFault,
  kernelWrite,
  wrongResult,
  mappedAndFree,
  wrongCount,
  freeList,
  leak,
  leakOrigin,
  countersOverflow,
  unlockedCount,
];
