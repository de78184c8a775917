/* Signal handlers and finalisers that wait for ML to run. */
#ifndef ML_CAML_SIGNALS_H
#define ML_CAML_SIGNALS_H

#include "mlvalues.h"

CAMLextern void caml_process_pending_actions(void);
CAMLextern value caml_process_pending_actions_exn(void);

/* ML has one thread, so there is no lock to give up. */
Caml_inline void caml_enter_blocking_section(void) {}
Caml_inline void caml_leave_blocking_section(void) {}

#endif
