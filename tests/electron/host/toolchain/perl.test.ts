import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import which from 'which';
import { BuildError } from '../../../../electron/host/toolchain/core/errors.ts';
import { runPerl } from '../../../../electron/host/toolchain/perl/interpreter.ts';
import { CHECKOUT } from '../../../support/scratch.ts';
import { damaged } from './damage.ts';
import { read } from './trees.ts';

const PERL = which.sync('perl', { nothrow: true });

const SCRIPTS = {
  "the starter's script": read(CHECKOUT, 'xv6/starter/user/usys.pl'),
  'a stub with a label of its own': String.raw`
    sub stub {
      my $call = shift; my $lead = "raw_";
      if ($call eq "sbrk") { print "$lead$call:\n"; }
      elsif ($call ne 'exit' && !($call eq "wait")) { print "$call:\n" }
      else { print("last ", uc($call), "\n"); }
    }
    stub("fork"); stub('sbrk'); &stub("exit")`,
  'lists and loops': String.raw`
    use strict; use warnings;
    my @calls = (qw(a b), "c"); my $n = 0x10;
    foreach my $call (@calls) { printf "%s=%d%%\n", $call, $n++ * 2 - 1; }
    print "<$_>" for qw/x y/;
    print "@calls $calls[1] \$ \@\n" unless @calls < 3;`,
  'arguments and results': String.raw`
    sub label { my ($name, $alias) = @_; return $alias if defined $alias; $_[0] . "!" }
    my $text = label("a") . label("b", "c"); $text .= 1 > 2 ? 'x' : 'y\n';
    print $text;`,
  'here-documents':
    'my $n = "v";\nprint <<"END", <<\'RAW\';\n${n}:\\t1\nEND\n$n\nRAW\nprint "z";\n',
};

describe('the Perl of usys.pl', () => {
  it.skipIf(!PERL).each(Object.entries(SCRIPTS))('prints what Perl prints for %s', (_, script) => {
    const real = execFileSync(PERL!, { input: script, encoding: 'utf8' }).replaceAll('\r\n', '\n');
    expect(real).not.toBe('');
    expect(runPerl(script, 'usys.pl')).toBe(real);
  });

  it.each([
    ['a program', '\nsystem("id");', /function 'system'.*container/],
    ['backquotes', '\nprint `id`;', /container/],
    ['a file', '\nopen(my $in, "<", "notes");', /function 'open'/],
    ['a missing semicolon', 'e("a")\ne("b");', /at 'e'/],
    ['endless recursion', '\nsub f { f() } f();', /recurses/],
    ['a string that doubles', '\nsub f { my $s = shift; f("$s$s$s$s") } f("x");', /too much work/],
    ['its own die', '\ndie "no such call";', /^no such call$/],
  ])('stops at the line with %s', (_, script, message) => {
    const fault = { origin: { file: 'usys.pl', line: 2 }, message: expect.stringMatching(message) };
    expect(() => runPerl(script, 'usys.pl')).toThrow(expect.objectContaining(fault));
  });

  it('prints something or reports an error, however the script is damaged', () => {
    const scripts = damaged(Object.values(SCRIPTS), [...'"\'{}();$@\\\n', '<<END', 'sub ', 'my ']);
    fc.assert(
      fc.property(scripts, (script) => {
        try {
          expect(runPerl(script, 'usys.pl')).toBeTypeOf('string');
        } catch (error) {
          expect(error).toBeInstanceOf(BuildError);
        }
      }),
      { numRuns: 1000 },
    );
  });
});
