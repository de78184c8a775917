/* A static x86-64 executable with no C library: see docs/backend.md. Its addresses fit in 31 bits. */
ENTRY(_start)

PHDRS {
  code PT_LOAD FILEHDR PHDRS FLAGS(5);
  data PT_LOAD FLAGS(6);
  stack PT_GNU_STACK FLAGS(6);
}

SECTIONS {
  . = 0x400000 + SIZEOF_HEADERS;
  .text : { *(.text .text.*) } :code
  .rodata : { *(.rodata .rodata.*) }
  .ml_frames : ALIGN(8) { *(.ml_frames .ml_frames.*) }
  ml_frames_start = ADDR(.ml_frames);
  ml_frames_end = ADDR(.ml_frames) + SIZEOF(.ml_frames);

  .data ALIGN(0x1000) : {
    /* %limit, %young_start and %young_size. */
    ml_shared = .;
    QUAD(0) QUAD(0) QUAD(0)
    ml_handler = .;
    QUAD(0)
    ml_spare = .;
    QUAD(0) QUAD(0)
    *(.ml_near .ml_near.*)
    . = ALIGN(8);
    ml_roots_start = .;
    *(.ml_near_roots .ml_near_roots.*)
    *(.ml_roots .ml_roots.*)
    ml_roots_end = .;
    *(.data .data.*)
  } :data
  .bss : { *(.bss .bss.*) *(COMMON) }
  /DISCARD/ : { *(.note.GNU-stack) *(.note.gnu.property) }
}
