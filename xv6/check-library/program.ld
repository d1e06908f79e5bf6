/* Read-only code, and then data that starts on a new page. */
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
