#include <caml/alloc.h>
#include <caml/callback.h>
#include <caml/memory.h>

static value call(const char *name, value v) { return caml_callback_exn(*caml_named_value(name), v); }

value ask(value n) { return caml_callback(*caml_named_value("across"), n); }

static void report(value result) { call("print", Is_exception_result(result) ? call("show", Extract_exception(result)) : result); }

int main(int argc, char **argv) {
  caml_startup(argv);
  CAMLparam0();
  CAMLlocal1(kept);
  kept = caml_copy_string("kept by main");
  report(call("fib", Val_int(19 + argc)));
  report(call("fail", Val_unit));
  report(call("depth", Val_int(0)));
  for (int i = 0; i < 100000; i++) caml_alloc_tuple(3);
  report(kept);
  CAMLdrop;
  caml_shutdown();
  return 0;
}
