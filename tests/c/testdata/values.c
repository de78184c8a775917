#define CAML_NAME_SPACE
#include <caml/alloc.h>
#include <caml/callback.h>
#include <caml/fail.h>
#include <caml/memory.h>

value range(value count) {
  CAMLparam1(count);
  CAMLlocal3(list, pair, text);
  list = Val_emptylist;
  for (intnat i = Long_val(count) - 1; i >= 0; i--) {
    text = caml_alloc_initialized_string(i % 9, "xxxxxxxxx");
    pair = caml_alloc_tuple(2);
    Store_field(pair, 0, Val_long(i));
    Store_field(pair, 1, text);
    value cell = caml_alloc_small(2, Tag_cons);
    Field(cell, 0) = pair;
    Field(cell, 1) = list;
    list = cell;
  }
  CAMLreturn(list);
}

value samples(value unit) {
  CAMLparam1(unit);
  CAMLlocal1(all);
  CAMLlocalN(parts, 8);
  const char *texts[] = {"a", "", NULL};
  parts[0] = caml_copy_double(1.5);
  parts[1] = caml_copy_int32(-2);
  parts[2] = caml_copy_int64(0x100000003);
  parts[3] = caml_copy_nativeint(-4);
  parts[4] = caml_copy_string_array(texts);
  parts[5] = caml_alloc_float_array(2);
  Store_double_field(parts[5], 0, 1);
  Store_double_field(parts[5], 1, 2);
  parts[6] = caml_alloc_some(Val_int(5));
  parts[7] = caml_alloc_tuple(2);
  Store_field(parts[7], 0, caml_hash_variant("Longer_name"));
  Store_field(parts[7], 1, Val_int(6));
  all = caml_alloc_shr(8, 0);
  for (int i = 0; i < 8; i++) caml_initialize(&Field(all, i), parts[i]);
  CAMLreturn(all);
}

value large(value count) {
  CAMLparam0();
  CAMLlocal2(array, text);
  text = caml_copy_string("first");
  array = caml_alloc_shr(Long_val(count), 0);
  for (intnat i = 0; i < Long_val(count); i++) caml_initialize(&Field(array, i), text);
  Store_field(array, Long_val(count) - 1, caml_copy_string("last"));
  CAMLreturn(array);
}

static void fail_below(int how) {
  CAMLparam0();
  CAMLlocalN(arguments, 2);
  arguments[0] = Val_int(how);
  arguments[1] = caml_copy_string("text");
  switch (how) {
    case 0: caml_failwith("failed");
    case 1: caml_invalid_argument("invalid");
    case 2: caml_raise_not_found();
    case 3: caml_raise_with_args(*caml_named_value("mine"), 2, arguments);
    case 4: caml_raise_constant(*caml_named_value("plain"));
    case 5: caml_raise_zero_divide();
    case 6: caml_raise_sys_error(arguments[1]);
    default: caml_array_bound_error();
  }
  CAMLreturn0;
}

value fail(value how) {
  CAMLparam1(how);
  fail_below(Int_val(how));
  CAMLreturn(Val_unit);
}

/* The string shows whether the roots of a frame in the middle are kept. */
value apply(value f, value x) {
  CAMLparam2(f, x);
  CAMLlocal2(witness, result);
  witness = caml_copy_string("witness");
  result = caml_callback(f, x);
  caml_alloc_tuple(3);
  if (caml_string_length(witness) != 7 || Byte(witness, 6) != 's') caml_failwith("a root is lost");
  CAMLreturn(result);
}

value apply2(value f, value a, value b) { return caml_callback2(f, a, b); }
value apply3(value f, value a, value b, value c) { return caml_callback3(f, a, b, c); }

value apply8(value f) {
  value arguments[8];
  {
    CAMLparam1(f);
    CAMLlocalN(made, 8);
    for (int i = 0; i < 8; i++) made[i] = caml_alloc_initialized_string(1, "12345678" + i);
    for (int i = 0; i < 8; i++) arguments[i] = made[i];
    CAMLdrop;
  }
  return caml_callbackN(f, 8, arguments);
}

value attempt(value f) {
  CAMLparam1(f);
  CAMLlocal2(payload, result);
  value outcome = caml_callback_exn(f, Val_unit);
  int escaped = Is_exception_result(outcome);
  payload = escaped ? Extract_exception(outcome) : outcome;
  result = caml_alloc(1, escaped);
  Store_field(result, 0, payload);
  CAMLreturn(result);
}

value named(value n) { return caml_named_value("absent") != NULL ? n : caml_callback(*caml_named_value("succ"), n); }

value call_method(value object) { return caml_callback2(caml_get_public_method(object, caml_hash_variant("twice")), object, Val_int(8)); }

/* The compiler keeps these in the registers that a callee must preserve. */
value with_floats(value f) {
  static volatile double source = 1;
  double a = source, b = source + 1, c = source + 2, d = source + 3, e = source + 4, g = source + 5;
  double x = Double_val(caml_callback(f, Val_unit));
  return caml_copy_double(((((x * a + b) * x + c) * x + d) * x + e) * x + g);
}

/* The odd ones are generational. */
static value roots[200];

value keep(value index, value v) {
  value *root = &roots[Int_val(index)];
  int fresh = *root == 0;
  if (Int_val(index) % 2 != 0 && !fresh) {
    caml_modify_generational_global_root(root, v);
    return Val_unit;
  }
  *root = v;
  if (fresh) (Int_val(index) % 2 != 0 ? caml_register_generational_global_root : caml_register_global_root)(root);
  return Val_unit;
}

value drop(value index) {
  (Int_val(index) % 2 != 0 ? caml_remove_generational_global_root : caml_remove_global_root)(&roots[Int_val(index)]);
  roots[Int_val(index)] = 0;
  return Val_unit;
}

value kept(value index) { return roots[Int_val(index)]; }

value store(value cell, value v) {
  Store_field(cell, 0, v);
  return Val_unit;
}

static intnat outside[] = {0, 99};
value naked(value unit) { return (value)&outside[Is_long(unit)]; }
value through(value pointer) { return Val_long(*(intnat *)pointer); }
