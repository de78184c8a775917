// Package warnings tests that mlc gives the warnings that ocamlc gives, on the same lines.
//
// Each file of testdata holds programs. One begins with a line "== NAME FLAGS => WARNINGS", and each of its
// files with "-- NAME", unless it is one a.ml. The flags are "-w +a-70" if none is given. WARNINGS is what ocamlc
// said, as FILE:LINE:NUMBER, with "!" after an error. To record that, and to compare the two on folders of other sources:
//
//	go test -tags host ./tests/warnings -run Recorded -update
//	go test -tags host ./tests/warnings -run Folders -folders "$HOME/.cache/mlc-real/*"
package warnings
