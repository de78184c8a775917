/* What a custom block's serialize and deserialize call. Each item has its high byte first. */
#ifndef ML_CAML_INTEXT_H
#define ML_CAML_INTEXT_H

#include "fail.h"

CAMLextern void caml__serialize(const void *items, uintnat width, uintnat count);
CAMLextern void caml__deserialize(void *items, uintnat width, uintnat count);

#define caml__writer(name, given, written)        \
  Caml_inline void caml_serialize_##name(given x) { \
    written item = (written)x;                    \
    caml__serialize(&item, sizeof item, 1);       \
  }

#define caml__reader(name, given, read)             \
  Caml_inline given caml_deserialize_##name(void) { \
    read item;                                      \
    caml__deserialize(&item, sizeof item, 1);       \
    return item;                                    \
  }

#define caml__blocks(width)                                                                                                         \
  Caml_inline void caml_serialize_block_##width(const void *items, intnat count) { caml__serialize(items, width, (uintnat)count); } \
  Caml_inline void caml_deserialize_block_##width(void *items, intnat count) { caml__deserialize(items, width, (uintnat)count); }

/* These define caml_serialize_int_1, caml_deserialize_uint_1, caml_serialize_block_1, and so on. */
caml__writer(int_1, int, uint8_t)
caml__writer(int_2, int, uint16_t)
caml__writer(int_4, int32_t, int32_t)
caml__writer(int_8, int64_t, int64_t)
caml__writer(float_4, float, float)
caml__reader(uint_1, int, uint8_t)
caml__reader(sint_1, int, int8_t)
caml__reader(uint_2, int, uint16_t)
caml__reader(sint_2, int, int16_t)
caml__reader(uint_4, uint32_t, uint32_t)
caml__reader(sint_4, int32_t, int32_t)
caml__reader(uint_8, uint64_t, uint64_t)
caml__reader(sint_8, int64_t, int64_t)
caml__reader(float_4, float, float)
caml__blocks(1)
caml__blocks(2)
caml__blocks(4)
caml__blocks(8)

/* A double alone has its least byte first on every machine, as in OCaml. */
union caml__double { double number; uint64_t bits; };

Caml_inline void caml_serialize_float_8(double x) {
  union caml__double u;
  unsigned char bytes[8];
  int i;
  for (u.number = x, i = 0; i < 8; i++, u.bits >>= 8) bytes[i] = (unsigned char)u.bits;
  caml__serialize(bytes, 1, sizeof bytes);
}

Caml_inline double caml_deserialize_float_8(void) {
  union caml__double u;
  unsigned char bytes[8];
  int i;
  caml__deserialize(bytes, 1, sizeof bytes);
  for (u.bits = 0, i = 7; i >= 0; i--) u.bits = u.bits << 8 | bytes[i];
  return u.number;
}

caml__raiser caml_deserialize_error(const char *text) { caml_failwith(text); }

#endif
