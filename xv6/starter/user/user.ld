/* Lays a program out from address 0. Permissions go by page, so the writable
   part starts on a page of its own. */
OUTPUT_ARCH(riscv)
ENTRY(_main)

PHDRS {
  code PT_LOAD FLAGS(5); /* read, execute */
  data PT_LOAD FLAGS(6); /* read, write */
}

SECTIONS {
  . = 0;
  .text : { *(.text .text.*) } :code
  .rodata : { *(.srodata .srodata.* .rodata .rodata.*) } :code

  . = ALIGN(4096);
  .data : { *(.sdata .sdata.* .data .data.*) } :data
  .bss : { *(.sbss .sbss.* .bss .bss.*) } :data
  PROVIDE(end = .);

  /DISCARD/ : { *(.eh_frame .note .note.*) }
}
