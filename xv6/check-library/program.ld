/* Code that may not be written, and then data on a page of its own. */
ENTRY(start)

PHDRS {
  instructions PT_LOAD FLAGS(5);
  variables PT_LOAD FLAGS(6);
}

SECTIONS {
  .text 0 : { *(.text* .rodata* .srodata*) } :instructions
  .data ALIGN(4096) : { *(.data* .sdata* .bss* .sbss*) } :variables
  guard_page = ALIGN(4096);
  /DISCARD/ : { *(.eh_frame .comment) }
}
