/* Lays the kernel out from KERNBASE, where every hart starts. */
OUTPUT_ARCH(riscv)
ENTRY(_entry)

PHDRS {
  code PT_LOAD FLAGS(5); /* read, execute */
  data PT_LOAD FLAGS(6); /* read, write */
}

SECTIONS {
  . = 0x80000000;

  .text : {
    *(.text.entry)
    *(.text .text.*)

    /* Every process maps the trampoline, so it has a page to itself. */
    . = ALIGN(4096);
    _trampoline = .;
    *(trampsec)
    . = ALIGN(4096);
    etext = .;
  } :code
  ASSERT(etext - _trampoline == 4096, "the trampoline must take exactly one page")

  .rodata : { *(.srodata .srodata.* .rodata .rodata.*) } :data
  .data : { *(.sdata .sdata.* .data .data.*) } :data
  .bss : { *(.sbss .sbss.* .bss .bss.*) } :data

  /* Memory from here on belongs to kalloc. */
  end = .;

  /DISCARD/ : { *(.eh_frame .note .note.*) }
}
