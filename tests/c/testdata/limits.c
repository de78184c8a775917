#include <caml/alloc.h>
#include <caml/callback.h>
#include <caml/memory.h>
#include <caml/signals.h>
#include <signal.h>
#include <stdio.h>

value apply(value f, value x) {
  CAMLparam2(f, x);
  CAMLreturn(caml_callback(f, x));
}

value busy(value n) {
  volatile char room[16000];
  room[0] = 1;
  return n & room[0];
}

value greedy(value n) {
  volatile char room[1000];
  room[0] = 1;
  return n < 0 ? n : greedy(n + 2) + room[0];
}

value hoard(value list) {
  CAMLparam1(list);
  for (;;) {
    value cell = caml_alloc(50, 0);
    Store_field(cell, 0, list);
    list = cell;
  }
}

/* The text stays in C's buffer until the exit. */
value raise_signal(value unit) {
  printf("C's own output\n");
  raise(SIGUSR1);
  caml_process_pending_actions();
  return unit;
}
