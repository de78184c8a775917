/* Blocks that hold data of C, with their own operations. */
#ifndef ML_CAML_CUSTOM_H
#define ML_CAML_CUSTOM_H

#include "mlvalues.h"

struct custom_fixed_length {
  intnat bsize_32;
  intnat bsize_64;
};

/* None of these may allocate or call back, but to raise an exception. */
struct custom_operations {
  const char *identifier;
  void (*finalize)(value v);
  int (*compare)(value a, value b);
  intnat (*hash)(value v);
  void (*serialize)(value v, uintnat *bsize_32, uintnat *bsize_64);
  uintnat (*deserialize)(void *data);
  int (*compare_ext)(value a, value b);
  const struct custom_fixed_length *fixed_length;
};

#define custom_finalize_default NULL
#define custom_compare_default NULL
#define custom_hash_default NULL
#define custom_serialize_default NULL
#define custom_deserialize_default NULL
#define custom_compare_ext_default NULL
#define custom_fixed_length_default NULL

CAMLextern value caml_alloc_custom(const struct custom_operations *operations, uintnat bytes, mlsize_t used, mlsize_t most);
CAMLextern value caml_alloc_custom_mem(const struct custom_operations *operations, uintnat bytes, mlsize_t used);
CAMLextern void caml_register_custom_operations(const struct custom_operations *operations);

/* The compiler's own integers have the same tag, and a number in place of operations. They get some with only a name. */
Caml_inline struct custom_operations *caml__operations(value v) {
  static struct custom_operations named;
  uintnat word = (uintnat)Field(v, 0);
  if (word % 2 == 0 && word > 255) return (struct custom_operations *)word;
  named.identifier = word % 2 != 0 ? "_z" : word == 32 ? "_i" : word == 64 ? "_j" : "_n";
  return &named;
}

#define Custom_ops_val(v) caml__operations(v)

#endif
