/* A PowerPC image for no kernel. The board's script comes before this one: see docs/boards.md. */
ENTRY(_start)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text .text.*) } >code
  .rodata : { *(.rodata .rodata.*) } >code
  .ml_frames : ALIGN(4) { *(.ml_frames .ml_frames.*) } >code
  ml_frames_start = ADDR(.ml_frames);
  ml_frames_end = ADDR(.ml_frames) + SIZEOF(.ml_frames);

  /* The near area, as in link.ld. It starts the memory, unless it would then pass the reach of r13. */
  HIDDEN(ml_near_skip = (ORIGIN(ram) - 0x8100) & 0xffff);
  .ml_near ORIGIN(ram) + (ml_near_skip + SIZEOF(.ml_near) <= 0x10000 - 520 ? 0 : 0x10000 - ml_near_skip) : ALIGN(4) {
    ml_data_start = .;
    ml_convert = .;
    LONG(0x43300000) LONG(0x80000000) LONG(0x43300000) LONG(0) QUAD(0) QUAD(0x3fe0000000000000) QUAD(0)
    ml_stack_floor = .;
    LONG(0)
    *(.ml_near .ml_near.*)
    . = ALIGN(4);
    ml_roots_start = .;
    *(.ml_near_roots .ml_near_roots.*)
    ml_near_end = .;
  } >ram AT>code
  .data : SUBALIGN(4) {
    *(.ml_roots .ml_roots.*)
    ml_roots_end = .;
    *(.data .data.*)
    . = ALIGN(4);
    ml_data_end = .;
  } >ram AT>code
  .bss (NOLOAD) : { *(.bss .bss.*) *(COMMON) . = ALIGN(16); } >ram AT>ram
  ml_base = (ml_data_start + 0x8000 - 256) & ~0xffff;
  ml_data_image = LOADADDR(.ml_near);
  ml_free_start = ADDR(.bss) + SIZEOF(.bss);
  ml_stack_top = (ml_free_start + ml_stack_bytes) & ~15;
  ml_free_end = ORIGIN(ram) + LENGTH(ram);
  /DISCARD/ : { *(.note.GNU-stack) *(.gnu.attributes) }
}

ASSERT(ml_near_end <= ml_base + 0x8000 - 260, "the near area holds more than 64 KB")
ASSERT(ml_stack_top < ml_free_end, "the board's memory cannot hold the program's data and its stack")
