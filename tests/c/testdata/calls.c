#include <caml/alloc.h>
#include <caml/memory.h>
#if __STDC_HOSTED__
#include <errno.h>
#endif

value twice(value n) { return Val_long(2 * Long_val(n)); }
value same(value v) { return v; }
intnat negate(intnat n) { return -n; }
double average(double a, double b) { return (a + b) / 2; }
double my_hypot(double a, double b) { return a * a + b * b; }
int32_t low(int64_t n) { return (int32_t)n; }
int64_t scale(int32_t by, int64_t n) { return by * n; }
intnat next(intnat n) { return n + 1; }
value ml_hash(value n) { return n + 2; }
value gc_reserve(value n) { return n + 4; }

value aligned(value unit) { return Val_bool(Is_long(unit) && (uintnat)__builtin_frame_address(0) % 16 == 0); }

/* errno is reached through the thread's register. */
value set_errno(value n) {
#if __STDC_HOSTED__
  *(volatile int *)&errno = Int_val(n);
  return Val_int(*(volatile int *)&errno);
#else
  return n;
#endif
}

value ten(value a, value b, value c, value d, value e, value f, value g, value h, value i, value last) {
  CAMLparam1(last);
  value digits[] = {a, b, c, d, e, f, g, h, i}, s = caml_alloc_string(10);
  for (int k = 0; k < 9; k++) Byte(s, k) = (char)('0' + Int_val(digits[k]));
  Byte(s, 9) = Byte(last, 0);
  CAMLreturn(s);
}

double mixed(intnat a, int64_t b, double c, int32_t d, double e, double f, value g, intnat h, int64_t i, int32_t j, double k, double l,
             double m, double n, double o, double p, intnat q, double r, int64_t s) {
  double all[] = {a, (int)b, c, d, e, f, Long_val(g), h, (int)i, j, k, l, m, n, o, p, q, r, (int)s}, sum = 0;
  for (int at = 0; at < 19; at++) sum = 3 * sum + all[at];
  return sum;
}
