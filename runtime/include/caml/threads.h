/* The lock on the runtime, which has only one thread. */
#ifndef ML_CAML_THREADS_H
#define ML_CAML_THREADS_H

#include "signals.h"

#define caml_release_runtime_system caml_enter_blocking_section
#define caml_acquire_runtime_system caml_leave_blocking_section

#endif
