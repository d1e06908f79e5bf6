// Separate from the schemas, so that the machine's thread starts without loading their library.

/** The terminal's own code for "clear everything". */
export const CONSOLE_RESET = '\x1bc';
/** How many children `debug.children` gives at once. */
export const CHILDREN_PAGE = 100;
export const MAX_WATCHES = 32;
