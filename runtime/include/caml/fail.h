/* Raising ML exceptions. Each function leaves all the C frames since ML last called C. */
#ifndef ML_CAML_FAIL_H
#define ML_CAML_FAIL_H

#include "alloc.h"

enum {
  caml__out_of_memory,
  caml__sys_error,
  caml__failure,
  caml__invalid_argument,
  caml__end_of_file,
  caml__division_by_zero,
  caml__not_found,
  caml__stack_overflow,
  caml__sys_blocked_io
};

#define caml__raiser static __inline__ Noreturn void

caml__raiser caml_raise_constant(value constructor) { caml_raise(constructor); }

caml__raiser caml_raise_with_args(value constructor, int count, value *arguments) {
  CAMLparam1(constructor);
  CAMLxparamN(arguments, count);
  value exception = caml_alloc((mlsize_t)count + 1, 0);
  caml_initialize(&Field(exception, 0), constructor);
  while (count-- > 0) caml_initialize(&Field(exception, count + 1), arguments[count]);
  caml_raise(exception);
}

caml__raiser caml_raise_with_arg(value constructor, value argument) { caml_raise_with_args(constructor, 1, &argument); }

caml__raiser caml_raise_with_string(value constructor, const char *text) {
  CAMLparam1(constructor);
  value message = caml_copy_string(text);
  caml_raise_with_arg(constructor, message);
}

caml__raiser caml_failwith(const char *text) { caml_raise_with_string(caml__exceptions[caml__failure], text); }
caml__raiser caml_failwith_value(value message) { caml_raise_with_arg(caml__exceptions[caml__failure], message); }
caml__raiser caml_invalid_argument(const char *text) { caml_raise_with_string(caml__exceptions[caml__invalid_argument], text); }
caml__raiser caml_invalid_argument_value(value message) { caml_raise_with_arg(caml__exceptions[caml__invalid_argument], message); }
caml__raiser caml_raise_sys_error(value message) { caml_raise_with_arg(caml__exceptions[caml__sys_error], message); }
caml__raiser caml_array_bound_error(void) { caml_invalid_argument("index out of bounds"); }
caml__raiser caml_raise_out_of_memory(void) { caml_raise(caml__exceptions[caml__out_of_memory]); }
caml__raiser caml_raise_end_of_file(void) { caml_raise(caml__exceptions[caml__end_of_file]); }
caml__raiser caml_raise_zero_divide(void) { caml_raise(caml__exceptions[caml__division_by_zero]); }
caml__raiser caml_raise_not_found(void) { caml_raise(caml__exceptions[caml__not_found]); }
caml__raiser caml_raise_stack_overflow(void) { caml_raise(caml__exceptions[caml__stack_overflow]); }
caml__raiser caml_raise_sys_blocked_io(void) { caml_raise(caml__exceptions[caml__sys_blocked_io]); }

#endif
