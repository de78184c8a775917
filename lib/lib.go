// Package lib holds the sources of the libraries that a program may ask for, with
// mlc --lib=NAME or the Bazel target of that name.
//
// A library is a folder of ML sources, and needs only the standard library. It may
// declare the primitives of the IRs external, as that does, and its casts are trusted.
package lib

import "embed"

// Files has a folder for each library.
//
//go:embed */*.ml */*.mli
var Files embed.FS
