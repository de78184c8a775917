/* The version of OCaml whose interface these headers offer. */
#ifndef ML_CAML_VERSION_H
#define ML_CAML_VERSION_H

#define OCAML_VERSION_MAJOR 4
#define OCAML_VERSION_MINOR 13
#define OCAML_VERSION_PATCHLEVEL 1
#define OCAML_VERSION 41301
#define OCAML_VERSION_STRING "4.13.1"

/* Tells these headers from OCaml's. */
#define RULES_ML 1

#endif
