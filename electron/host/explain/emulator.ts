/** Loading this makes the inspector and the debugger speak the process's language. */
import * as debug from '../../../emulator/debug/words.ts';
import { describeCrash } from '../../../emulator/inspect/crash-facts.ts';
import type { Crash as SeenCrash } from '../../../emulator/inspect/types.ts';
import * as inspect from '../../../emulator/inspect/words.ts';
import type { Crash } from '../../protocol/machine.ts';
import { translated } from '../platform/language.ts';
import { persian as debuggerWords } from './debugger.fa.ts';
import { persian as inspectorWords } from './inspector.fa.ts';

inspect.setWords(translated(inspect.english, inspectorWords));
debug.setWords(translated(debug.english, debuggerWords));

export function wordCrash({ facts, hart, backtrace }: SeenCrash): Crash {
  return { ...describeCrash(facts), hart, backtrace };
}
