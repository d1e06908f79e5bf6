/** Every topic in English, and how a finding's cause and its parties make one text. */
import type { Party, Role } from '../../../../emulator/rules/bug-facts.ts';
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { hex } from '../../../../emulator/hex.ts';
import { placeOf, sentencesOf, type KindCatalogue } from '../catalogue.ts';
import { describeCrash } from '../crashes.ts';
import { FINDINGS, PAGES, processName, where } from '../findings.en.ts';
import { crashes } from '../inspector.en.ts';
import { CAUSES } from './crashes.en.ts';
import { HANGS } from './hangs.en.ts';
import { OTHERS } from './others.en.ts';

const ROLES: Record<Role, (who: string, subject: string) => string> = {
  stopped: () => 'The kernel stopped',
  accessed: () => 'The access is',
  'set-value': (_, variable) => `${variable || 'The value'} was set`,
  overwrote: () => 'The write is',
  'grew-stack': () => 'The stack grew',
  allocated: () => 'The page was allocated',
  freed: () => 'The page was freed',
  mapped: () => 'The page was first mapped',
  unmapped: () => 'The page was already unmapped',
  'changed-mapping': () => 'The mapping was changed',
  'grew-process': () => 'The size of the process was raised',
  'took-lock': (_, lock) => `The lock ${lock} was taken`,
  'released-lock': (_, lock) => `The lock ${lock} was last released`,
  'disabled-interrupts': () => 'Interrupts were turned off',
  'enabled-interrupts': () => 'Interrupts were turned on',
  waits: (who, lock) => `${who} asks for ${lock}`,
  sleeps: (who) => `${who} sleeps`,
  loops: () => 'The loop is',
  'changed-condition': () => 'The condition was changed',
  'passed-over': () => 'The scheduler skips it',
  'set-state': () => 'Its state was last set',
  read: (who) => `${who} reads it`,
  wrote: (who) => `${who} writes it`,
  called: () => 'The call that led to the crash is',
  'began-transaction': () => 'begin_op was called',
  'kept-lock': (_, lock) => `The scheduler did not release ${lock} after the switch`,
  idles: () => 'The harts are idle',
  killed: () => 'It was marked as killed',
  failed: () => 'The call failed',
  'wrote-file': (who) => `${who} needed a new block`,
  'kept-frame': () => 'The condition that kept the last frame off the list is',
  'filled-list': () => 'The list should have been filled',
  program: (who) => `${who} was`,
};

function sentenceOf({ role, process, hart, subject = '', holding }: Party): string {
  const text = ROLES[role](process ? `Process ${processName(process)}` : `Hart ${hart}`, subject);
  return holding ? `While ${holding} was held, ${text[0].toLowerCase()}${text.slice(1)}` : text;
}

const label = (party: Party): string => `${sentenceOf(party)} here`;

const { panic }: KindCatalogue<'panic'> = {
  panic: {
    title: 'The kernel crashed',
    summary: ({ facts, fault, outOfMemory, diagnosis }) => {
      const { message, cause } = describeCrash(facts, crashes);
      const trap = cause && diagnosis.cause === 'unknown' ? ` (${cause})` : '';
      const handling = fault
        ? ` The program had faulted at ${hex(fault.address)}, which ${PAGES[fault.page]}.`
        : '';
      const memory = outOfMemory ? ' No memory was left, so kalloc returns 0.' : '';
      return `The kernel crashed with "${message}"${trap}.${handling}${memory}`;
    },
    why: 'A panic stops the whole machine. Once the kernel has booted, nothing that a program does, and no shortage of memory, should lead to one.',
    hints: [
      'Which condition leads to the panic, and what does it expect?',
      'Look in the call stack for a line that you wrote, and at what it passes. If there is none, look at which of your changes ran earlier.',
      'Go to this moment and look at the values in that condition. Then step back to where the wrong one was set.',
    ],
  },
};

const topics = { ...FINDINGS, ...CAUSES, ...HANGS, ...OTHERS, panic };

function summary(finding: Finding): string {
  const places = finding.parties.map(
    (each) => each.source && `${sentenceOf(each)}${where(placeOf(each))}.`,
  );
  return sentencesOf(topics, finding, places).join(' ');
}

export const english = { topics, label, summary };
