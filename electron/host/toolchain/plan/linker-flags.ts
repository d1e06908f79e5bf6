/** Translates a GNU ld command for LLD. A flag that is not listed here is refused. */
import { quoted, Unsupported } from '../core/errors.ts';
import { Arguments, insideTree } from './arguments.ts';
import type { LinkStep } from './plan.ts';
import { messages } from '../core/messages.ts';

const PASSED =
  /^(-[NnrXx]|--(discard-(locals|all|none)|no-undefined|warn-common|omagic|nmagic|(no-)?(relax|gc-sections)|allow-multiple-definition|wrap=\w+|defsym=\w+=\w+))$/;
/** Stripping is dropped since the lab needs symbols, and libgcc since the lab replaces it. */
const DROPPED =
  /^(-[gsS]|-lgcc|--?(nostdlib|static|no-pie|no-warn-[a-z-]+|fatal-warnings|(start|end)-group|strip-(all|debug)|build-id(=\w+)?))$/;
const PASSED_KEYWORD = /^((max|common)-page-size=(0x[\da-f]+|\d+)|muldefs)$/i;

function checked(value: string, form: RegExp): string {
  if (!form.test(value)) throw new Unsupported(() => messages.passToLinker(quoted(value)));
  return value;
}

export function linkStep(list: readonly string[]): LinkStep {
  const objects: string[] = [];
  const options: string[] = [];
  let script: string | null = null;
  let textAddress: string | null = null;
  let entry: string | null = null;
  let output = 'a.out';
  const args = new Arguments(list);
  while (args.next()) {
    const flag = args.current;
    let value: string | undefined;
    if (DROPPED.test(flag)) continue;
    if (PASSED.test(flag)) options.push(flag);
    else if ((value = args.valueOf('-o', '--output')) !== undefined) output = insideTree(value);
    else if ((value = args.valueOf('-Ttext')) !== undefined) {
      textAddress = `0x${checked(value.replace(/^0x/i, ''), /^[\da-f]{1,16}$/i)}`;
    } else if ((value = args.valueOf('-T', '--script')) !== undefined) script = insideTree(value);
    else if ((value = args.valueOf('-e', '--entry')) !== undefined) entry = checked(value, /^\w+$/);
    else if ((value = args.valueOf('-z')) !== undefined) {
      if (PASSED_KEYWORD.test(value)) options.push('-z', value);
    } else if (args.valueOf('-m', '-L', '-Map', '--Map') !== undefined) continue;
    else objects.push(insideTree(checked(flag, /^[^-@]/)));
  }
  return { kind: 'link', objects, script, textAddress, entry, options, output };
}
