/* The memory of the default board: 64 MB in all. */
MEMORY {
  code : ORIGIN = 0x00010000, LENGTH = 4M - 64K
  ram : ORIGIN = 0x00400000, LENGTH = 60M
}

ml_stack_bytes = 12M;
