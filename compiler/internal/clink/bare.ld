/* An image with C for no kernel. The board's script comes before this one: see docs/boards.md. */
ENTRY(_start)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text .text.*) } >code
  .rodata : { *(.rodata .rodata.* .sdata2 .sdata2.*) . = ALIGN(16); } >code
  .data : {
    ml_data_start = .;
    *(.data .data.* .got2 .got)
    _SDA_BASE_ = . + 0x8000;
    *(.sdata .sdata.* .sbss .sbss.*)
    . = ALIGN(4);
    ml_data_end = .;
  } >ram AT>code
  /* main has the last 4 KB for its stack. */
  .bss (NOLOAD) : { *(.bss .bss.*) *(COMMON) . = ALIGN(16) + 4K; } >ram AT>ram
  ml_data_image = LOADADDR(.data);
  ml_free_start = ADDR(.bss) + SIZEOF(.bss);
  ml_stack_top = (ml_free_start + ml_stack_bytes) & ~15;
  ml_free_end = ORIGIN(ram) + LENGTH(ram);
  /DISCARD/ : { *(.eh_frame .note.*) }
}

ASSERT(ml_stack_top < ml_free_end, "the board's memory cannot hold the program's data and its stack")
