/* Marks for declarations, and fatal errors. */
#ifndef ML_CAML_MISC_H
#define ML_CAML_MISC_H

#include "config.h"
#ifndef CAML_NAME_SPACE
#include "compatibility.h"
#endif

#define CAMLprim
#define CAMLexport
#define CAMLnoreturn_start
#define CAMLnoreturn_end __attribute__((__noreturn__))
#define CAMLnoret __attribute__((__noreturn__))
#define Noreturn __attribute__((__noreturn__))
#define CAMLunused __attribute__((__unused__))
#define CAMLunused_start __attribute__((__unused__))
#define CAMLunused_end
#define CAMLassert(condition) ((void)0)
#define Caml_inline static __inline__

#ifdef __cplusplus
#define CAMLextern extern "C"
#else
#define CAMLextern extern
#endif

typedef size_t asize_t;
typedef char char_os;

#endif
