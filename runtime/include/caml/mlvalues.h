/* ML values, and the ways to read them. docs/runtime.md draws their layout. */
#ifndef ML_CAML_MLVALUES_H
#define ML_CAML_MLVALUES_H

#include "misc.h"

typedef intnat value;
typedef uintnat header_t;
typedef uintnat mlsize_t;
typedef unsigned int tag_t;

/* Ints. */

#define Is_long(v) (((v) & 1) != 0)
#define Is_block(v) (((v) & 1) == 0)
#define Val_long(n) ((value)((uintnat)(n) * 2 + 1))
#define Long_val(v) ((value)(v) >> 1)
#define Unsigned_long_val(v) ((uintnat)(v) >> 1)
#define Val_int(n) Val_long(n)
#define Int_val(v) ((int)Long_val(v))
#define Unsigned_int_val(v) ((unsigned int)Unsigned_long_val(v))
#define Max_long ((intnat)(~(uintnat)0 >> 2))
#define Min_long (-Max_long - 1)

#define Val_unit Val_long(0)
#define Val_emptylist Val_long(0)
#define Val_none Val_long(0)
#define Val_false Val_long(0)
#define Val_true Val_long(1)
#define Val_bool(condition) Val_long((condition) != 0)
#define Bool_val(v) Int_val(v)
#define Val_not(v) ((v) ^ 2)

/* Blocks. */

#define Tag_cons 0
#define Tag_some 0
#define Lazy_tag 246
#define Closure_tag 247
#define Object_tag 248
#define Forward_tag 250
#define No_scan_tag 251
#define Abstract_tag 251
#define String_tag 252
#define Double_tag 253
#define Double_array_tag 254
#define Custom_tag 255

#define Max_wosize (~(uintnat)0 >> 10)
#define Wosize_hd(h) ((mlsize_t)(h) >> 10)
#define Tag_hd(h) ((tag_t)((h) & 255))
#define Bsize_wsize(words) ((words) * sizeof(value))
#define Wsize_bsize(bytes) ((bytes) / sizeof(value))

#define Hd_val(v) (((header_t *)(v))[-1])
#define Wosize_val(v) Wosize_hd(Hd_val(v))
#define Bosize_val(v) Bsize_wsize(Wosize_val(v))
#ifdef ARCH_BIG_ENDIAN
#define Tag_val(v) (((unsigned char *)(v))[-1])
#else
#define Tag_val(v) (((unsigned char *)(v))[-(int)sizeof(value)])
#endif

#define Op_val(v) ((value *)(v))
#define Bp_val(v) ((char *)(v))
#define Val_op(p) ((value)(p))
#define Val_bp(p) ((value)(p))
#define Field(v, i) (Op_val(v)[i])
#define Forward_val(v) Field(v, 0)
#define Some_val(v) Field(v, 0)
#define Is_none(v) ((v) == Val_none)
#define Is_some(v) Is_block(v)
#define Oid_val(v) Long_val(Field(v, 1))
#define Data_abstract_val(v) ((void *)(v))
#define Data_custom_val(v) ((void *)(Op_val(v) + 1))

CAMLextern value caml_alloc(mlsize_t words, tag_t tag);
#define Atom(tag) caml_alloc(0, tag)

/* A type of one constructor or field is boxed, unless it says otherwise. */
Caml_inline value caml_field_unboxed(value v) { return v; }
Caml_inline value caml_field_boxed(value v) { return Field(v, 0); }
#define caml_field_unboxable caml_field_boxed

/* Strings. A zero follows the last byte. */

#define String_val(v) ((const char *)(v))
#define Bytes_val(v) ((unsigned char *)(v))
#define Byte(v, i) (Bp_val(v)[i])
#define Byte_u(v, i) (Bytes_val(v)[i])

Caml_inline mlsize_t caml_string_length(value s) {
  mlsize_t last = Bosize_val(s) - 1;
  return last - Byte_u(s, last);
}

Caml_inline int caml_string_is_c_safe(value s) { return __builtin_strlen(String_val(s)) == caml_string_length(s); }

/* Boxed numbers, which are aligned only on a word. */

typedef double caml__double __attribute__((__aligned__(4), __may_alias__));
typedef int64_t caml__int64 __attribute__((__aligned__(4), __may_alias__));
typedef int32_t caml__int32 __attribute__((__may_alias__));

#define Double_wosize (sizeof(double) / sizeof(value))
#define Double_field(v, i) (((caml__double *)(v))[i])
#define Double_val(v) Double_field(v, 0)
#define Store_double_field(v, i, x) \
  do {                              \
    mlsize_t caml__index = (i);     \
    double caml__stored = (x);      \
    Double_field(v, caml__index) = caml__stored; \
  } while (0)
#define Store_double_val(v, x) Store_double_field(v, 0, x)
#define Double_flat_field Double_field
#define Double_array_field Double_field
#define Store_double_flat_field Store_double_field
#define Store_double_array_field Store_double_field

#define Int32_val(v) (*(caml__int32 *)Data_custom_val(v))
#define Int64_val(v) (*(caml__int64 *)Data_custom_val(v))
#ifdef ARCH_SIXTYFOUR
#define Nativeint_val(v) (*(intnat *)Data_custom_val(v))
#else
#define Nativeint_val(v) ((intnat)Int32_val(v))
#endif

Caml_inline int caml_is_double_array(value array) { return Tag_val(array) == Double_array_tag; }
Caml_inline mlsize_t caml_array_length(value array) { return Wosize_val(array) / (caml_is_double_array(array) ? Double_wosize : 1); }

/* Polymorphic variants and methods. */

Caml_inline value caml_hash_variant(const char *name) {
  uint32_t hash = 0;
  while (*name != 0) hash = hash * 223 + (unsigned char)*name++;
  return (int32_t)(hash * 2 + 1);
}

/* An object's first field is a table with linear probing, of hashes and the fields that hold their methods. Gives 0 if there is none. */
Caml_inline value caml_get_public_method(value object, value hash) {
  value table = Field(object, 0);
  uintnat i = 2 * (uintnat)Long_val(hash);
  for (;;) {
    i = (i + 2) & (Wosize_val(table) - 2);
    if (Field(table, i + 1) == Val_long(0)) return 0;
    if (Field(table, i) == hash) return Field(object, Long_val(Field(table, i + 1)));
  }
}

/* What a function whose name ends in _exn gives. An exception must be extracted before anything is allocated. */

#define Is_exception_result(v) (((v) & 3) == 2)
#define Make_exception_result(v) ((v) + 2)
#define Extract_exception(v) ((v) & ~(value)3)

#endif
