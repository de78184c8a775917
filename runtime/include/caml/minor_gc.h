/* A collection on demand. */
#ifndef ML_CAML_MINOR_GC_H
#define ML_CAML_MINOR_GC_H

#include "mlvalues.h"

CAMLextern void caml_minor_collection(void);

#endif
