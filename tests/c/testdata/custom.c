#include <caml/alloc.h>
#include <caml/bigarray.h>
#include <caml/custom.h>
#include <caml/fail.h>
#include <caml/hash.h>
#include <caml/intext.h>
#include <caml/memory.h>

#define Number(v) (*(int32_t *)Data_custom_val(v))

static int number_of(value v) { return Is_long(v) ? Int_val(v) : Number(v); }

static int compare_numbers(value a, value b) {
  if (number_of(a) == 13) caml_failwith("unlucky");
  return number_of(a) - number_of(b);
}

static int compare_fixed(value a, value b) { return Number(a) - Number(b); }

static intnat hash_number(value v) {
  return caml_hash_mix_double(caml_hash_mix_int64(caml_hash_mix_intnat(1, -Number(v)), 0x100000002), -0.0) ^ caml_hash_mix_float(2, 1.5f);
}

static void write_number(value v, uintnat *size32, uintnat *size64) {
  int16_t pair[] = {1, -2};
  caml_serialize_int_4(Number(v));
  caml_serialize_block_2(pair, 2);
  caml_serialize_float_8(1.5);
  caml_serialize_int_1(-3);
  *size32 = *size64 = 4;
}

static uintnat read_back(void *data) {
  int16_t pair[2];
  *(int32_t *)data = caml_deserialize_sint_4();
  caml_deserialize_block_2(pair, 2);
  if (pair[1] != -2 || caml_deserialize_float_8() != 1.5 || caml_deserialize_sint_1() != -3 || *(int32_t *)data == 13) caml_deserialize_error("refused");
  return 4;
}

static struct custom_fixed_length four = {4, 4};
static struct custom_operations numbers = {"test.number", NULL, compare_numbers, hash_number, write_number, read_back, compare_numbers, NULL};
static struct custom_operations fixeds = {"test.fixed", NULL, compare_fixed, NULL, write_number, read_back, NULL, &four};
static struct custom_operations opaques = {"test.opaque", NULL, NULL, NULL, NULL, NULL, NULL, NULL};

value init(value unit) {
  caml_register_custom_operations(&numbers);
  caml_register_custom_operations(&fixeds);
  return unit;
}

static value make(struct custom_operations *operations, value n) {
  value v = caml_alloc_custom(operations, 4, 0, 1);
  Number(v) = Int_val(n);
  return v;
}

value number(value n) { return make(&numbers, n); }
value fixed(value n) { return make(&fixeds, n); }
value opaque(value unit) { return make(&opaques, unit); }
value read_number(value v) { return Val_int(number_of(v)); }

static int holders;

static void release(value v) {
  value *root = *(value **)Data_custom_val(v);
  caml_remove_generational_global_root(root);
  caml_stat_free(root);
  holders--;
}

value holder(value held) {
  value *root = caml_stat_alloc(sizeof *root);
  *root = held;
  caml_register_generational_global_root(root);
  value v = caml_alloc_final(1, release, 1, 50);
  *(value **)Data_custom_val(v) = root;
  holders++;
  return v;
}

value alive(value unit) { return Val_int(holders + Int_val(unit)); }

value sum(value array) {
  double total = 0, *data = Caml_ba_data_val(array);
  for (intnat i = 0; i < Caml_ba_array_val(array)->dim[0] * Caml_ba_array_val(array)->dim[1]; i++) total += data[i];
  return caml_copy_double(total);
}

value shape(value array) {
  struct caml_ba_array *a = Caml_ba_array_val(array);
  return caml_alloc_sprintf("%d %d %d %d %d", (int)a->num_dims, (int)a->dim[3], (a->flags & CAML_BA_KIND_MASK) == CAML_BA_COMPLEX32,
                            (a->flags & CAML_BA_LAYOUT_MASK) == CAML_BA_FORTRAN_LAYOUT, (int)caml_ba_byte_size(a));
}

value bytes(value unit) {
  static char text[] __attribute__((aligned(2))) = "abcdef";
  return caml_ba_alloc_dims(CAML_BA_CHAR | CAML_BA_C_LAYOUT, 1, text + Is_long(unit), (intnat)4);
}

value squares(value n) {
  intnat dims[] = {Long_val(n), 2};
  value array = caml_ba_alloc(CAML_BA_INT32 | CAML_BA_FORTRAN_LAYOUT, 2, NULL, dims);
  for (int i = 0; i < 2 * Int_val(n); i++) ((int32_t *)Caml_ba_data_val(array))[i] = i * i;
  return array;
}
