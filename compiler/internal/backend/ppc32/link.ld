/* A static PowerPC executable with no C library: see docs/backend.md. */
ENTRY(_start)

PHDRS {
  code PT_LOAD FILEHDR PHDRS FLAGS(5);
  data PT_LOAD FLAGS(6);
  stack PT_GNU_STACK FLAGS(6);
}

SECTIONS {
  . = 0x10000000 + SIZEOF_HEADERS;
  .text : { *(.text .text.*) } :code
  .rodata : { *(.rodata .rodata.*) }
  .ml_frames : ALIGN(4) { *(.ml_frames .ml_frames.*) }
  ml_frames_start = ADDR(.ml_frames);
  ml_frames_end = ADDR(.ml_frames) + SIZEOF(.ml_frames);

  /* The near area: the 64 KB around ml_base, which r13 holds, less 256 bytes at each end. */
  ml_base = ALIGN(0x10000) + 0x10000;
  /* Pages may be 64 KB, so an address and its offset in the file agree modulo that. If the data can
     start where that needs no padding, it does. */
  HIDDEN(ml_near_skip = (ALIGN(8) - 0x8100) & 0xffff);
  .ml_near ml_base - 0x8000 + 256 + (ml_near_skip + SIZEOF(.ml_near) <= 0x10000 - 520 ? ml_near_skip : 0) : {
    /* Doubles for conversions and roots: 2^52 + 2^31; 2^52 with a free low word; scratch; 1/2; scratch. */
    ml_convert = .;
    LONG(0x43300000) LONG(0x80000000) LONG(0x43300000) LONG(0) QUAD(0) QUAD(0x3fe0000000000000) QUAD(0)
    *(.ml_near .ml_near.*)
    . = ALIGN(4);
    ml_roots_start = .;
    *(.ml_near_roots .ml_near_roots.*)
    ml_near_end = .;
  } :data
  .data : SUBALIGN(4) {
    *(.ml_roots .ml_roots.*)
    ml_roots_end = .;
    *(.data .data.*)
  }
  .bss : { *(.bss .bss.*) *(COMMON) }
  /DISCARD/ : { *(.note.GNU-stack) *(.gnu.attributes) }
}

ASSERT(ml_near_end <= ml_base + 0x8000 - 260, "the near area holds more than 64 KB")
