MEMORY {
  code : ORIGIN = 0x00010000, LENGTH = 64K
  ram : ORIGIN = 0x00207400, LENGTH = 128K
}

ml_stack_bytes = 16K;
