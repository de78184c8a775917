/* New values. Each of these functions may move all blocks, and may raise Out_of_memory. */
#ifndef ML_CAML_ALLOC_H
#define ML_CAML_ALLOC_H

#include "memory.h"

/* The caller must fill the fields before anything else is allocated, and may do so by assignment. */
CAMLextern value caml_alloc_small(mlsize_t words, tag_t tag);
CAMLextern value caml_alloc_string(mlsize_t length);

typedef void (*final_fun)(value);
CAMLextern value caml_alloc_final(mlsize_t words, final_fun finalize, mlsize_t used, mlsize_t most);

Caml_inline value caml_alloc_tuple(mlsize_t words) { return caml_alloc(words, 0); }

Caml_inline value caml_alloc_float_array(mlsize_t length) {
  return length == 0 ? Atom(0) : caml_alloc(length > Max_wosize ? length : length * Double_wosize, Double_array_tag);
}

Caml_inline value caml_alloc_initialized_string(mlsize_t length, const char *bytes) {
  value s = caml_alloc_string(length);
  if (length != 0) __builtin_memcpy(Bytes_val(s), bytes, length);
  return s;
}

Caml_inline value caml_copy_string(const char *text) { return caml_alloc_initialized_string(__builtin_strlen(text), text); }

Caml_inline value caml_copy_double(double x) {
  value box = caml_alloc_small(Double_wosize, Double_tag);
  Double_val(box) = x;
  return box;
}

/* A boxed integer starts with its width, and 2 more if it is a nativeint. */
Caml_inline value caml__new_integer(value width) {
  value box = caml_alloc_small(width < 64 ? 2 : 1 + Wsize_bsize(8), Custom_tag);
  Field(box, 0) = width;
  return box;
}

Caml_inline value caml_copy_int32(int32_t n) {
  value box = caml__new_integer(32);
  Int32_val(box) = n;
  return box;
}

Caml_inline value caml_copy_int64(int64_t n) {
  value box = caml__new_integer(64);
  Int64_val(box) = n;
  return box;
}

Caml_inline value caml_copy_nativeint(intnat n) {
  value box = caml__new_integer(8 * sizeof n + 2);
  __builtin_memcpy(Data_custom_val(box), &n, sizeof n);
  return box;
}

Caml_inline value caml_alloc_boxed(value v) {
  CAMLparam1(v);
  value box = caml_alloc_small(1, 0);
  Field(box, 0) = v;
  CAMLreturn(box);
}

Caml_inline value caml_alloc_unboxed(value v) { return v; }
Caml_inline value caml_alloc_some(value v) { return caml_alloc_boxed(v); }
#define caml_alloc_unboxable caml_alloc_boxed

/* NULL ends the items. */
Caml_inline value caml_alloc_array(value (*convert)(const char *), const char *const *items) {
  CAMLparam0();
  CAMLlocal1(array);
  mlsize_t count = 0, i;
  while (items[count] != NULL) count++;
  array = caml_alloc(count, 0);
  for (i = 0; i < count; i++) Store_field(array, i, convert(items[i]));
  CAMLreturn(array);
}

#define caml_copy_string_array(texts) caml_alloc_array(caml_copy_string, (const char *const *)(texts))

/* Joins the flags that the constant constructors of a list stand for. */
Caml_inline int caml_convert_flag_list(value list, const int *flags) {
  int all = 0;
  for (; Is_block(list); list = Field(list, 1)) all |= flags[Long_val(Field(list, 0))];
  return all;
}

#if __STDC_HOSTED__
static __inline__ value caml_alloc_sprintf(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));

/* An argument may be an ML string, so the text is made before anything moves. */
static __inline__ value caml_alloc_sprintf(const char *format, ...) {
  va_list arguments;
  int length;
  char *text;
  value s;
  va_start(arguments, format);
  length = __builtin_vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  if (length <= 0) return caml_alloc_string(0);
  text = (char *)caml_stat_alloc((asize_t)length + 1);
  va_start(arguments, format);
  __builtin_vsnprintf(text, (asize_t)length + 1, format, arguments);
  va_end(arguments);
  s = caml_alloc_initialized_string((mlsize_t)length, text);
  caml_stat_free(text);
  return s;
}
#endif

#endif
