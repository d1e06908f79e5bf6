/** The headers and run-time functions that a compiler must provide even without a C library. */

function lines(...list: string[]): string {
  return `#pragma once\n${list.join('\n')}\n`;
}

function onlyInC(...list: string[]): string {
  return ['#ifndef __cplusplus', ...list, '#endif'].join('\n');
}

const SIZED_INTEGERS = ['8', '16', '32', '64', 'PTR', 'MAX'].flatMap((size) => {
  const name = size.toLowerCase();
  return [
    `typedef __INT${size}_TYPE__ int${name}_t;`,
    `typedef __UINT${size}_TYPE__ uint${name}_t;`,
    `#define INT${size}_MAX __INT${size}_MAX__`,
    `#define INT${size}_MIN (-INT${size}_MAX - 1)`,
    `#define UINT${size}_MAX __UINT${size}_MAX__`,
    ...(size === 'PTR' ? [] : ['INT', 'UINT'].map((s) => `#define ${s}${size}_C __${s}${size}_C`)),
  ];
});

const AT_LEAST_INTEGERS = ['LEAST', 'FAST'].flatMap((kind) =>
  [8, 16, 32, 64].flatMap((bits) =>
    ['INT', 'UINT'].map((sign) => {
      const name = `${sign}_${kind}${bits}`;
      return `typedef __${name}_TYPE__ ${name.toLowerCase()}_t;`;
    }),
  ),
);

const INTEGER_LIMITS = [
  ['SCHAR', 'UCHAR', 'SCHAR', ''],
  ['SHRT', 'USHRT', 'SHRT', ''],
  ['INT', 'UINT', 'INT', 'U'],
  ['LONG', 'ULONG', 'LONG', 'UL'],
  ['LLONG', 'ULLONG', 'LONG_LONG', 'ULL'],
].flatMap(([signed, unsigned, builtin, suffix]) => [
  `#define ${signed}_MAX __${builtin}_MAX__`,
  `#define ${signed}_MIN (-${signed}_MAX - 1)`,
  `#define ${unsigned}_MAX (${signed}_MAX * 2${suffix} + 1)`,
]);

export const HEADERS: Readonly<Record<string, string>> = {
  'stdarg.h': lines(
    'typedef __builtin_va_list va_list;',
    ...['start', 'arg', 'copy', 'end'].map((verb) => `#define va_${verb} __builtin_va_${verb}`),
  ),
  'stddef.h': lines(
    ...['size', 'ptrdiff'].map((n) => `typedef __${n.toUpperCase()}_TYPE__ ${n}_t;`),
    'typedef long double max_align_t;',
    '#undef NULL',
    onlyInC('typedef __WCHAR_TYPE__ wchar_t;', '#define NULL ((void *)0)'),
    '#ifndef NULL\n#define NULL __null\n#endif',
    '#define offsetof __builtin_offsetof',
  ),
  'stdbool.h': lines(onlyInC('#define bool _Bool', '#define true 1', '#define false 0')),
  'stdint.h': lines(...SIZED_INTEGERS, ...AT_LEAST_INTEGERS, '#define SIZE_MAX __SIZE_MAX__'),
  'limits.h': lines(
    '#define CHAR_BIT 8',
    '#define CHAR_MIN ((char)-1 < 0 ? SCHAR_MIN : 0)',
    '#define CHAR_MAX ((char)-1 < 0 ? SCHAR_MAX : UCHAR_MAX)',
    ...INTEGER_LIMITS,
  ),
  'float.h': lines(
    ...['FLT', 'DBL'].flatMap((type) =>
      ['MIN', 'MAX', 'EPSILON', 'DIG', 'MANT_DIG'].map(
        (n) => `#define ${type}_${n} __${type}_${n}__`,
      ),
    ),
  ),
  'stdalign.h': lines(onlyInC('#define alignas _Alignas', '#define alignof _Alignof')),
  'stdnoreturn.h': lines(onlyInC('#define noreturn _Noreturn')),
};

/** Clang calls these to copy and clear structures, where GCC often writes the loop in place. */
const MEMORY_FUNCTIONS = `
__attribute__((weak)) void *memset(void *to, int value, unsigned long count) {
  for (char *next = to; count > 0; count--) *next++ = value;
  return to;
}
__attribute__((weak)) void *memcpy(void *to, const void *from, unsigned long count) {
  for (unsigned long at = 0; at < count; at++) ((char *)to)[at] = ((const char *)from)[at];
  return to;
}
`;

const OPERATORS = { add: '+', sub: '-', mul: '*', div: '/' };
const INTEGERS = { si: 'int', di: 'long' };

/**
 * C is compiled as if there were no FPU, so that Clang cannot move a floating-point instruction
 * to where it runs on every call, as it would in a `printf` that knows `%f`. The arithmetic is done
 * here, by real instructions: with the FPU off it traps when it is reached, as under GCC.
 */
const FLOAT_FUNCTIONS = Object.entries({ sf: 'float', df: 'double' })
  .flatMap(([mode, real]) => [
    ...Object.entries(OPERATORS).map(
      ([name, sign]) => `${real} __${name}${mode}3(${real} a, ${real} b) { return a ${sign} b; }`,
    ),
    ...['eq', 'ne', 'lt', 'le'].map(
      (name) => `long __${name}${mode}2(${real} a, ${real} b) { return a < b ? -1 : a != b; }`,
    ),
    ...['gt', 'ge'].map(
      (name) => `long __${name}${mode}2(${real} a, ${real} b) { return a > b ? 1 : -(a != b); }`,
    ),
    `long __unord${mode}2(${real} a, ${real} b) { return a != a || b != b; }`,
    ...Object.entries(INTEGERS).flatMap(([size, whole]) => [
      `${whole} __fix${mode}${size}(${real} a) { return a; }`,
      `unsigned ${whole} __fixuns${mode}${size}(${real} a) { return a; }`,
      `${real} __float${size}${mode}(${whole} a) { return a; }`,
      `${real} __floatun${size}${mode}(unsigned ${whole} a) { return a; }`,
    ]),
  ])
  .concat(
    'double __extendsfdf2(float a) { return a; }',
    'float __truncdfsf2(double a) { return a; }',
  )
  .map((line) => `__attribute__((weak)) ${line}\n`)
  .join('');

/** GCC lets a program with abstract classes link without this. */
const PURE_VIRTUAL = '__attribute__((weak)) void __cxa_pure_virtual(void) { __builtin_trap(); }';

/** Each is compiled and linked in only if a link lacks one of its symbols. */
export const RUN_TIME = [
  { name: 'memory', provides: /symbol: mem(set|cpy)$/m, source: MEMORY_FUNCTIONS },
  { name: 'float', provides: /symbol: __\w+[sd]f(\d|[sd]i)?$/m, source: FLOAT_FUNCTIONS },
  { name: 'virtual', provides: /symbol: __cxa_pure_virtual$/m, source: PURE_VIRTUAL },
] as const;
