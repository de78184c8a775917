/* Bigarrays, whose data never moves. */
#ifndef ML_CAML_BIGARRAY_H
#define ML_CAML_BIGARRAY_H

#include "custom.h"
#include "fail.h"

#define CAML_BA_MAX_NUM_DIMS 16

/* The kinds are in the order of Bigarray's constructors. */
enum caml_ba_kind {
  CAML_BA_FLOAT32,
  CAML_BA_FLOAT64,
  CAML_BA_SINT8,
  CAML_BA_UINT8,
  CAML_BA_SINT16,
  CAML_BA_UINT16,
  CAML_BA_INT32,
  CAML_BA_INT64,
  CAML_BA_CAML_INT,
  CAML_BA_NATIVE_INT,
  CAML_BA_COMPLEX32,
  CAML_BA_COMPLEX64,
  CAML_BA_CHAR,
  CAML_BA_FLOAT16,
  CAML_BA_KIND_MASK = 0xff
};

enum caml_ba_layout { CAML_BA_C_LAYOUT = 0, CAML_BA_FORTRAN_LAYOUT = 0x100, CAML_BA_LAYOUT_MASK = 0x100 };

/* Data that is given to caml_ba_alloc as managed comes from malloc, and is freed with the last array over it. */
enum caml_ba_managed { CAML_BA_EXTERNAL = 0, CAML_BA_MANAGED = 0x200, CAML_BA_MANAGED_MASK = 0x600 };

#define BIGARRAY_KIND_MASK CAML_BA_KIND_MASK
#define Caml_ba_kind_val(v) Int_val(v)
#define Caml_ba_layout_val(v) (Int_val(v) << 8)

/* A description, to be read only: the array itself is the library's View.t. */
struct caml_ba_array {
  void *data;
  intnat num_dims;
  intnat flags;
  intnat dim[CAML_BA_MAX_NUM_DIMS];
};

CAMLextern struct caml_ba_array *caml__ba_describe(value array) __attribute__((__pure__));
CAMLextern value caml__ba_store(uintnat address);

Caml_inline void *caml__ba_data(value array) { return (void *)(Field(array, 0) + Long_val(Field(array, 1))); }

#define Caml_ba_array_val(v) caml__ba_describe(v)
#define Caml_ba_data_val(v) caml__ba_data(v)

/* The bytes of one scalar. A complex number has two. */
Caml_inline uintnat caml__ba_width(intnat kind) {
  static const unsigned char widths[] = {4, 8, 1, 1, 2, 2, 4, 8, sizeof(value), sizeof(value), 4, 8, 1, 2};
  return widths[kind];
}

Caml_inline uintnat caml__ba_element(intnat kind) { return caml__ba_width(kind) << (kind == CAML_BA_COMPLEX32 || kind == CAML_BA_COMPLEX64); }

Caml_inline uintnat caml_ba_num_elts(const struct caml_ba_array *array) {
  uintnat count = 1;
  intnat i;
  for (i = 0; i < array->num_dims; i++) count *= (uintnat)array->dim[i];
  return count;
}

Caml_inline uintnat caml_ba_byte_size(const struct caml_ba_array *array) {
  return caml_ba_num_elts(array) * caml__ba_element(array->flags & CAML_BA_KIND_MASK);
}

/* The library's View.kind. */
Caml_inline value caml__ba_kind(intnat kind) {
  enum { plain, with_sign, floating, word };
  static const unsigned char forms[] = {floating, floating, with_sign, plain, with_sign, plain, with_sign, with_sign, word, word, floating, floating, plain, floating};
  value record = caml_alloc_small(4, 0);
  Field(record, 0) = Val_long(kind);
  Field(record, 1) = Val_long(caml__ba_width(kind));
  Field(record, 2) = Val_long(forms[kind]);
  Field(record, 3) = Val_long(caml__ba_element(kind));
  return record;
}

#if __STDC_HOSTED__
Caml_inline void caml__ba_release(value owner) { caml_stat_free(*(void **)Data_custom_val(owner)); }

/* Makes the block whose death frees the data, and the data too if there is none. */
Caml_inline value caml__ba_owner(void **data, uintnat bytes) {
  static const struct custom_operations operations = {"_bigarray_data", caml__ba_release, NULL, NULL, NULL, NULL, NULL, NULL};
  value owner = caml_alloc_custom_mem(&operations, sizeof *data, bytes);
  *(void **)Data_custom_val(owner) = *data;
  if (*data == NULL) *(void **)Data_custom_val(owner) = *data = caml_stat_alloc(bytes + (bytes == 0));
  return owner;
}
#else
Caml_inline value caml__ba_owner(void **data, uintnat bytes) {
  (void)data, (void)bytes;
  caml_invalid_argument("caml_ba_alloc: there is no malloc to manage the data");
}
#endif

/* With no data, the array gets its own. */
Caml_inline value caml_ba_alloc(int flags, int num_dims, void *data, const intnat *dim) {
  CAMLparam0();
  CAMLlocal3(kind, dims, owner);
  const tag_t view_tag = 249;
  intnat code = flags & CAML_BA_KIND_MASK, sizes[CAML_BA_MAX_NUM_DIMS];
  uintnat bytes, too_many = (uintnat)Max_long + 1;
  value store, array;
  int i;
  if (code > CAML_BA_FLOAT16 || num_dims < 0 || num_dims > CAML_BA_MAX_NUM_DIMS) caml_invalid_argument("caml_ba_alloc");
  for (bytes = caml__ba_element(code), i = 0; i < num_dims; i++) {
    if ((sizes[i] = dim[i]) < 0) caml_invalid_argument("caml_ba_alloc: negative dimension");
    bytes = bytes != 0 && (uintnat)sizes[i] > too_many / bytes ? too_many : bytes * (uintnat)sizes[i];
  }
  if (bytes > too_many - 0x20000) caml_raise_out_of_memory();
  if (data == NULL || (flags & CAML_BA_MANAGED) != 0) owner = caml__ba_owner(&data, bytes);
  kind = caml__ba_kind(code);
  dims = caml_alloc((mlsize_t)num_dims, 0);
  for (i = 0; i < num_dims; i++) Field(dims, i) = Val_long(sizes[i]);
  store = caml__ba_store((uintnat)data & ~(uintnat)1);
  array = caml_alloc_small(10, view_tag);
  Field(array, 0) = store;
  Field(array, 1) = Val_long((value)data - store);
  Field(array, 2) = Val_long(bytes);
  Field(array, 3) = kind;
  Field(array, 4) = Val_bool(flags & CAML_BA_FORTRAN_LAYOUT);
  Field(array, 5) = dims;
  for (i = 0; i < 3; i++) Field(array, 6 + i) = Val_long(i < num_dims ? sizes[i] : 0);
  Field(array, 9) = owner;
  CAMLreturn(array);
}

/* Each dimension is an intnat. */
static __inline__ value caml_ba_alloc_dims(int flags, int num_dims, void *data, ...) {
  intnat dim[CAML_BA_MAX_NUM_DIMS] = {0};
  va_list arguments;
  int i;
  va_start(arguments, data);
  for (i = 0; i < num_dims && i < CAML_BA_MAX_NUM_DIMS; i++) dim[i] = va_arg(arguments, intnat);
  va_end(arguments);
  return caml_ba_alloc(flags, num_dims, data, dim);
}

#endif
