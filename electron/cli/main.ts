import { VERSION } from '../host/platform/version.ts';
import { exitWithReader, print } from './output.ts';
import { qemu } from './qemu.ts';

exitWithReader();

// QEMU's arguments are not commander's, and Makefiles ask for its version each time they are read.
// So `qemu` is told apart here, before the rest of the lab is loaded.
const args = process.argv.slice(2);
const [, language] = /^--language[ =](\S+) qemu( |$)/.exec(args.join(' ')) ?? [];
if (args[0] === 'qemu' || language) void qemu(args.slice(args.indexOf('qemu') + 1), language);
else if (args.join() === '--version') print(VERSION);
else void import('./program.ts').then(({ runProgram }) => runProgram());
