#include <caml/callback.h>
#include <caml/memory.h>
value add(value a, value b) { return a + b - 1; }
double fadd(double a, double b) { return a + b; }
value repeat(value f, value n) { CAMLparam1(f); value s = Val_int(0); for (long i = Long_val(n); i > 0; i--) s = caml_callback(f, s); CAMLreturn(s); }
