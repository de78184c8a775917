/* Facts of the target, and its integer types. */
#ifndef ML_CAML_CONFIG_H
#define ML_CAML_CONFIG_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#if __STDC_HOSTED__
#include <stdlib.h>
#include <sys/types.h>
#endif

#if defined(__x86_64__) && defined(__LP64__)
#define ARCH_SIXTYFOUR 1
#define SIZEOF_PTR 8
#define SIZEOF_LONG 8
#define ARCH_INT64_PRINTF_FORMAT "l"
#elif defined(__powerpc__) && !defined(__powerpc64__) && defined(__BIG_ENDIAN__)
#define ARCH_BIG_ENDIAN 1
#define SIZEOF_PTR 4
#define SIZEOF_LONG 4
#define ARCH_INT64_PRINTF_FORMAT "ll"
#else
#error "rules_ml has code only for x86-64 and for 32-bit big-endian PowerPC"
#endif

#define SIZEOF_INT 4
#define HAS_STDINT_H 1
#define FLAT_FLOAT_ARRAY 1
#define CAML_SAFE_STRING 1
#define ARCH_INT32_PRINTF_FORMAT ""
#define ARCH_INTNAT_PRINTF_FORMAT "l"

typedef long intnat;
typedef unsigned long uintnat;

/* The largest block that caml_alloc_small is for. */
#define Max_young_wosize 256

#endif
