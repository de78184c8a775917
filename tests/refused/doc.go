// Package refused tests that mlc refuses the programs that ocamlc refuses, at the
// same line, and accepts those that it accepts.
//
// Each file of testdata holds programs on one topic. A program begins with
//
//	== its name => ocamlc's verdict
//
// where the verdict is "accepted" or a place, such as "a.ml:3". The program is
// the file a.ml, unless lines "-- NAME" begin several files, in the order of their
// dependencies. To record the verdicts of new programs, with OCaml 4.13 on PATH:
//
//	go test -tags host ./tests/refused -run Recorded -update
package refused
