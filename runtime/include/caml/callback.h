/* Calls from C to ML. A function whose name ends in _exn gives an exception as a result; the others raise it. */
#ifndef ML_CAML_CALLBACK_H
#define ML_CAML_CALLBACK_H

#include "mlvalues.h"

CAMLextern value caml_callback(value f, value a);
CAMLextern value caml_callback2(value f, value a, value b);
CAMLextern value caml_callback3(value f, value a, value b, value c);
CAMLextern value caml_callbackN(value f, intnat count, value *arguments);
CAMLextern value caml_callback_exn(value f, value a);
CAMLextern value caml_callback2_exn(value f, value a, value b);
CAMLextern value caml_callback3_exn(value f, value a, value b, value c);
CAMLextern value caml_callbackN_exn(value f, intnat count, value *arguments);

/* Where the value lies that Callback.register gave that name, or NULL. The address stays good. */
CAMLextern const value *caml_named_value(const char *name);

/* Each runs the ML modules, the first time. NULL ends argv, which becomes Sys.argv. */
CAMLextern void caml_main(char **argv);
CAMLextern void caml_startup(char **argv);
CAMLextern value caml_startup_exn(char **argv);
#define caml_startup_pooled caml_startup
#define caml_startup_pooled_exn caml_startup_exn

/* The call that matches the first start runs what at_exit registered, flushes the channels, and finalizes the custom blocks. */
CAMLextern void caml_shutdown(void);

#endif
