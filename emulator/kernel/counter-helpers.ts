/** What a function for the counters is meant to do, going by its name. That only ever moves the blame. */

export type HelperRole = 'reads' | 'sets' | 'lowers' | 'raises';

const ROLES: readonly (readonly [HelperRole, RegExp])[] = [
  ['lowers', /dec|down|drop|sub|unref|minus|lower|release_?(page|ref)|put/i],
  ['raises', /inc|add|raise|plus|share$|dup|retain/i],
  ['sets', /set/i],
  // As in Linux, `get_page` takes a reference.
  ['reads', /get(?!_?page$)|read|(^|_)is_|count(er)?$|cnt$|owners|num/i],
];

export function roleOf(name: string | null | undefined): HelperRole | undefined {
  return ROLES.find(([, pattern]) => pattern.test(name ?? ''))?.[0];
}
