/* The ML part of a program with C, as one object with ordinary sections: see docs/c.md. */
EXTERN(caml__exceptions caml__local_roots)

SECTIONS {
  .text.ml 0 : {
    ml_text_start = .;
    *(.text .text.*)
    ml_text_end = .;
    KEEP(*(.ml_entries))
  }
  .rodata.ml 0 : { *(.rodata .rodata.*) }
  .rodata.ml_frames 0 : {
    ml_frames_start = .;
    *(.ml_frames .ml_frames.*)
    ml_frames_end = .;
  }

  /* The near area is aligned on its greatest size, so all its addresses have one high half. */
  .data.ml 0 : ALIGN(NEAR_BYTES) {
    ml_base = .;
    . += 256;
    *(.ml_near .ml_near.*)
    . = ALIGN(8);
    ml_roots_start = .;
    *(.ml_near_roots .ml_near_roots.*)
    *(.ml_roots .ml_roots.*)
    ml_roots_end = .;
    *(.data .data.*)
  }
  .bss.ml 0 : { *(.bss .bss.*) *(COMMON) }
}
