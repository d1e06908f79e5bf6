/** Turns the emulator's codes into messages, in the current language. */
import { DebugError } from '../../../emulator/debug/debug-error.ts';
import { FormatError } from '../../../emulator/inspect/byte-reader.ts';
import { LabError } from '../../protocol/errors.ts';
import { translated } from '../platform/language.ts';
import type { Facts, Message } from './codes.ts';
import * as debuggerEn from './debugger.en.ts';
import * as debuggerFa from './debugger.fa.ts';
import * as inspectorEn from './inspector.en.ts';
import * as inspectorFa from './inspector.fa.ts';

const messages = translated(
  { ...inspectorEn.english, ...debuggerEn.english },
  { ...inspectorFa.persian, ...debuggerFa.persian },
);

/** Text that needs no translation is passed through. */
export function explain(facts: Facts | string): string {
  if (typeof facts === 'string') return facts;
  const message = messages[facts.code] as Message<Facts>;
  return typeof message === 'string' ? message : message(facts, explain);
}

/** Gives an error of the emulator its message. Any other error is returned as it is. */
export function explainError(error: unknown): unknown {
  const isCoded = error instanceof DebugError || error instanceof FormatError;
  return isCoded ? new LabError('invalid', explain(error.facts)) : error;
}
