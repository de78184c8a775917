package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"rules_ml/tests/harness"
)

// library has an ocamlc compile OCaml's standard library, and moves the results to a folder.
// They hold the paths of their sources, so each ocamlc works in the same place.
func (p program) library(folder string, ocamlc ...string) error {
	if _, err := script(slices.Concat([]string{"stdlib", p.name, p.dir}, ocamlc)...); err != nil {
		return err
	}
	made, err := filepath.Glob(p.path("tree/stdlib/*.cm[aio]"))
	if err := errors.Join(err, os.RemoveAll(folder), os.Mkdir(folder, 0o777)); err != nil {
		return err
	}
	for _, file := range made {
		err = errors.Join(err, os.Rename(file, filepath.Join(folder, filepath.Base(file))))
	}
	return err
}

// bootstrap compares the library that our build of ocamlc makes with the peer's.
func (p program) bootstrap(m mode) (note string, err error) {
	want, got := p.path("library-peer"), p.path("library")
	if missing(want) {
		if err := p.library(want, p.path("peer")); err != nil {
			return "", err
		}
	}
	if err := p.library(got, p.launch(m)...); err != nil {
		return "", err
	}
	files, err := os.ReadDir(want)
	if err != nil {
		return "", err
	}
	identical := 0
	for _, file := range files {
		same, err := compareCompiled(file.Name(), got, want)
		if err != nil {
			return "", err
		}
		if same {
			identical++
		}
	}
	return fmt.Sprintf(": %d files, of which %d have the very same bytes", len(files), identical), runAgainst(got)
}

// compareCompiled has OCaml's tools read a file in both folders. The code and the constants must agree. The rest
// is marshalled, and the digests of interfaces with it, so that it also shows which equal values are shared.
func compareCompiled(name, got, want string) (identical bool, err error) {
	var contents [2][]byte
	var code [2]harness.Result
	for i, folder := range []string{got, want} {
		if contents[i], err = os.ReadFile(filepath.Join(folder, name)); err != nil {
			return false, err
		}
		if _, err := (harness.Command{Args: []string{"ocamlobjinfo", name}, Dir: folder}).Succeed(); err != nil {
			return false, err
		}
		if filepath.Ext(name) != ".cmo" {
			continue
		}
		if code[i], err = (harness.Command{Args: []string{"ocamldumpobj", name}, Dir: folder}).Succeed(); err != nil {
			return false, err
		}
	}
	return bytes.Equal(contents[0], contents[1]), harness.Difference("the bytecode of "+name, code[0].Stdout, code[1].Stdout)
}

// trial depends on the library's constants of each kind.
const (
	trial = `module M = Map.Make (String)
let () = Format.printf "@[<v>%nd %ld %Ld %g@,%d@]@." Nativeint.minus_one Int32.min_int Int64.max_int Float.pi (M.find "a" (M.singleton "a" 7))`
	trialOutput = "-1 -2147483648 9223372036854775807 3.14159\n7\n"
)

// runAgainst has the machine's ocamlc compile and link a program with the library in a folder, and runs it.
func runAgainst(folder string) error {
	if err := os.WriteFile(filepath.Join(folder, "trial.ml"), []byte(trial), 0o666); err != nil {
		return err
	}
	if _, err := (harness.Command{Args: []string{"ocamlc", "-nostdlib", "trial.ml", "-o", "trial"}, Dir: folder}).Succeed(); err != nil {
		return err
	}
	result, err := harness.Command{Args: []string{"ocamlrun", "./trial"}, Dir: folder}.Succeed()
	if err != nil {
		return err
	}
	return harness.Difference("the output of a program with that library", result.Stdout, trialOutput)
}
