// Package stdlib holds the sources of the standard library, which are ML.
//
// list.ml is the unit Stdlib__List, which programs reach as List through an
// alias in stdlib.ml. A unit with no alias there is the library's own. Those
// named base_* come before Stdlib and do not open it; all the others do.
package stdlib

import "embed"

// Files has every .ml and .mli file of the library, in one folder.
//
//go:embed *.ml *.mli
var Files embed.FS
