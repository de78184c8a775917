// Package faults holds programs that are easy to miscompile, or to run in too
// much stack or heap. Each runs at both levels and on both targets, unless the
// TARGET of its .env file names one.
package faults

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

func modes(p *harness.Program) (chosen []harness.Mode) {
	for _, basic := range harness.Basic {
		if !slices.Contains(p.Env, "TARGET=amd64") {
			chosen = append(chosen, basic)
		}
		if !slices.Contains(p.Env, "TARGET=ppc32") {
			chosen = append(chosen, harness.Mode{Name: "amd64-" + basic.Name, Flags: append([]string{"--target=amd64"}, basic.Flags...), Amd64: true})
		}
	}
	return chosen
}

func TestFaults(t *testing.T) {
	programs, err := harness.Load("testdata")
	if err != nil || len(programs) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, p := range programs {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			harness.Test(t, p, modes(p)...)
		})
	}
}

// The map needs more stack than it is given, unless it builds its result in place.
func TestALargeTableSwitchesNoOptimisationOff(t *testing.T) {
	const rows, columns = 300, 100
	var source strings.Builder
	var names []string
	for row := range rows {
		var cells []string
		for i := range columns {
			cells = append(cells, fmt.Sprint((row*columns+i)*7%1000))
		}
		names = append(names, fmt.Sprint("row", row))
		fmt.Fprintf(&source, "let %s = [%s]\n", names[row], strings.Join(cells, "; "))
	}
	fmt.Fprintf(&source, `let table = [%s]
let rec double = function [] -> [] | x :: rest -> (2 * x) :: double rest
let rec down n l = if n = 0 then l else down (n - 1) (n :: l)
let () =
  Printf.printf "%%b\n" (List.for_all (List.for_all (fun x -> x < 1000)) table);
  Printf.printf "%%d\n" (List.length (double (down 100_000 [])))
`, strings.Join(names, "; "))
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"table.ml"}, Env: []string{"ML_STACK_LIMIT=512K"}, Stdout: "true\n100000\n"}
	if err := os.WriteFile(filepath.Join(p.Dir, p.Sources[0]), []byte(source.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	harness.Test(t, p, slices.DeleteFunc(modes(p), func(m harness.Mode) bool { return !slices.Contains(m.Flags, "-O2") })...)
}
