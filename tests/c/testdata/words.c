#include <caml/alloc.h>

double pick(intnat which, double a, intnat one, double b, intnat two, double c) { return which == one ? b : which == two ? c : a; }
value copy(value x) { return caml_copy_double(Double_val(x)); }
