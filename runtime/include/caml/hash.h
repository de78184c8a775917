/* The steps of Hashtbl.hash, for a custom block's own hash. */
#ifndef ML_CAML_HASH_H
#define ML_CAML_HASH_H

#include "mlvalues.h"

Caml_inline uint32_t caml__rotate(uint32_t n, int count) { return n << count | n >> (32 - count); }

Caml_inline uint32_t caml_hash_mix_uint32(uint32_t h, uint32_t n) {
  return caml__rotate(h ^ caml__rotate(n * 0xcc9e2d51u, 15) * 0x1b873593u, 13) * 5 + 0xe6546b64u;
}

/* A number that fits 32 bits gives the same on both targets. */
Caml_inline uint32_t caml_hash_mix_intnat(uint32_t h, intnat n) {
  int64_t wide = n;
  return caml_hash_mix_uint32(h, (uint32_t)(wide >> 32 ^ wide >> 63 ^ wide));
}

Caml_inline uint32_t caml_hash_mix_int64(uint32_t h, int64_t n) {
  return caml_hash_mix_uint32(caml_hash_mix_uint32(h, (uint32_t)n), (uint32_t)(n >> 32));
}

/* All nans hash alike, and so do the two zeros. */
Caml_inline uint32_t caml_hash_mix_double(uint32_t h, double x) {
  int64_t bits = (int64_t)0x7ff00000 << 32 | 1;
  if (x == x) __builtin_memcpy(&bits, &x, sizeof bits);
  return caml_hash_mix_int64(h, x == 0 ? 0 : bits);
}

Caml_inline uint32_t caml_hash_mix_float(uint32_t h, float x) {
  uint32_t bits = 0x7f800001;
  if (x == x) __builtin_memcpy(&bits, &x, sizeof bits);
  return caml_hash_mix_uint32(h, x == 0 ? 0 : bits);
}

Caml_inline uint32_t caml_hash_mix_string(uint32_t h, value s) {
  mlsize_t length = caml_string_length(s), i;
  uint32_t quartet = 0;
  for (i = 0; i < length; i++) {
    quartet |= (uint32_t)Byte_u(s, i) << i % 4 * 8;
    if (i % 4 == 3 || i == length - 1) {
      h = caml_hash_mix_uint32(h, quartet);
      quartet = 0;
    }
  }
  return h ^ (uint32_t)length;
}

#endif
