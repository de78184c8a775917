/* Roots, stores into blocks, and memory outside the heap. */
#ifndef ML_CAML_MEMORY_H
#define ML_CAML_MEMORY_H

#include "mlvalues.h"

/* Stores. */

CAMLextern void caml_modify(volatile value *field, value v);
CAMLextern void caml_initialize(volatile value *field, value v);

/* The block is read last, since the other two may move it. */
#define Store_field(block, i, v)                           \
  do {                                                     \
    mlsize_t caml__index = (i);                            \
    value caml__stored = (v);                              \
    caml_modify(&Field(block, caml__index), caml__stored); \
  } while (0)

/* Like any other block, this one may move. */
Caml_inline value caml_alloc_shr(mlsize_t words, tag_t tag) { return caml_alloc(words, tag); }

/* Global roots. */

CAMLextern void caml_register_global_root(value *root);
CAMLextern void caml_remove_global_root(value *root);
CAMLextern void caml_register_generational_global_root(value *root);
CAMLextern void caml_remove_generational_global_root(value *root);
CAMLextern void caml_modify_generational_global_root(value *root, value v);

/* Local roots. Each macro links an array: the one before, how many variables it lists, the words of each, and their addresses. */

CAMLextern const void *caml__local_roots;

#define caml__link(name, count, words, ...)                                                                              \
  const volatile void *name[] = {caml__local_roots, (void *)(uintnat)(count), (void *)(uintnat)(words), __VA_ARGS__}; \
  const void *name##_linked CAMLunused = ((void)caml__older_roots, caml__local_roots = (const void *)name)
#define caml__list(serial, count, words, ...) caml__link(caml__roots_##serial, count, words, __VA_ARGS__)
#define caml__numbered(serial, count, words, ...) caml__list(serial, count, words, __VA_ARGS__)
#define caml__keep(count, words, ...) caml__numbered(__COUNTER__, count, words, __VA_ARGS__)

#define CAMLparam0() const void *caml__older_roots CAMLunused = caml__local_roots
#define CAMLxparam1(a) caml__keep(1, 1, &(a))
#define CAMLxparam2(a, b) caml__keep(2, 1, &(a), &(b))
#define CAMLxparam3(a, b, c) caml__keep(3, 1, &(a), &(b), &(c))
#define CAMLxparam4(a, b, c, d) caml__keep(4, 1, &(a), &(b), &(c), &(d))
#define CAMLxparam5(a, b, c, d, e) caml__keep(5, 1, &(a), &(b), &(c), &(d), &(e))
#define CAMLxparamN(array, words) caml__keep(1, words, array)

#define CAMLparam1(a) CAMLparam0(); CAMLxparam1(a)
#define CAMLparam2(a, b) CAMLparam0(); CAMLxparam2(a, b)
#define CAMLparam3(a, b, c) CAMLparam0(); CAMLxparam3(a, b, c)
#define CAMLparam4(a, b, c, d) CAMLparam0(); CAMLxparam4(a, b, c, d)
#define CAMLparam5(a, b, c, d, e) CAMLparam0(); CAMLxparam5(a, b, c, d, e)
#define CAMLparamN(array, words) CAMLparam0(); CAMLxparamN(array, words)

#define CAMLlocal1(a) value a = Val_unit; CAMLxparam1(a)
#define CAMLlocal2(a, b) value a = Val_unit, b = Val_unit; CAMLxparam2(a, b)
#define CAMLlocal3(a, b, c) value a = Val_unit, b = Val_unit, c = Val_unit; CAMLxparam3(a, b, c)
#define CAMLlocal4(a, b, c, d) value a = Val_unit, b = Val_unit, c = Val_unit, d = Val_unit; CAMLxparam4(a, b, c, d)
#define CAMLlocal5(a, b, c, d, e) value a = Val_unit, b = Val_unit, c = Val_unit, d = Val_unit, e = Val_unit; CAMLxparam5(a, b, c, d, e)
#define CAMLlocalN(array, words) value array[words]; CAMLxparamN(caml__cleared(array, words), words)

Caml_inline value *caml__cleared(value *array, mlsize_t words) {
  while (words != 0) array[--words] = Val_unit;
  return array;
}

#define CAMLdrop (caml__local_roots = caml__older_roots)
#define CAMLnoreturn ((void)caml__older_roots)
#define CAMLreturn0 do { CAMLdrop; return; } while (0)
#define CAMLreturnT(type, result) do { type caml__result = (result); CAMLdrop; return caml__result; } while (0)
#define CAMLreturn(result) CAMLreturnT(value, result)

/* The older way, for a block of statements. */
#define Begin_roots1(a) { CAMLparam1(a);
#define Begin_roots2(a, b) { CAMLparam2(a, b);
#define Begin_roots3(a, b, c) { CAMLparam3(a, b, c);
#define Begin_roots4(a, b, c, d) { CAMLparam4(a, b, c, d);
#define Begin_roots5(a, b, c, d, e) { CAMLparam5(a, b, c, d, e);
#define Begin_root Begin_roots1
#define Begin_roots_block(array, words) { CAMLparamN(array, words);
#define End_roots() CAMLdrop; }

/* Memory outside the heap, from the C library. */

CAMLextern void caml_raise(value exception) Noreturn;

/* The constructors of the predefined exceptions, as fail.h numbers them. */
CAMLextern const value caml__exceptions[];

Caml_inline void *caml__obtained(void *memory, asize_t bytes) {
  if (memory == NULL && bytes != 0) caml_raise(caml__exceptions[0]);
  return memory;
}

Caml_inline void *caml_stat_alloc_noexc(asize_t bytes) { return __builtin_malloc(bytes); }
Caml_inline void *caml_stat_calloc_noexc(asize_t count, asize_t bytes) { return __builtin_calloc(count, bytes); }
Caml_inline void *caml_stat_resize_noexc(void *memory, asize_t bytes) { return __builtin_realloc(memory, bytes); }
Caml_inline void *caml_stat_alloc(asize_t bytes) { return caml__obtained(caml_stat_alloc_noexc(bytes), bytes); }
Caml_inline void *caml_stat_resize(void *memory, asize_t bytes) { return caml__obtained(caml_stat_resize_noexc(memory, bytes), bytes); }
Caml_inline void caml_stat_free(void *memory) { __builtin_free(memory); }

Caml_inline char *caml_stat_strdup_noexc(const char *text) {
  asize_t bytes = __builtin_strlen(text) + 1;
  char *copy = (char *)caml_stat_alloc_noexc(bytes);
  if (copy != NULL) __builtin_memcpy(copy, text, bytes);
  return copy;
}

Caml_inline char *caml_stat_strdup(const char *text) { return (char *)caml__obtained(caml_stat_strdup_noexc(text), 1); }
#define caml_strdup caml_stat_strdup

#endif
