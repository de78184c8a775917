// Package optimizetest runs one of the optimiser's rewrites on a small OCaml program.
package optimizetest

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/entry"
	"rules_ml/compiler/internal/pass/optimize/program"
	"rules_ml/compiler/internal/pass/optimize/simplify"
	"rules_ml/compiler/internal/pipeline"
)

// prelude starts every source. The optimiser cannot see through hide, and show keeps its operand from being dropped.
const prelude = `external hide : 'a -> 'a = "%opaque" let show = print_int `

// Machine is that for which the programs are compiled.
var Machine = pipeline.Defaults().Machine()

// Units gives the nML of the module Test, after that of the standard library.
func Units(t *testing.T, source string) []*term.Unit {
	t.Helper()
	options := pipeline.Defaults()
	options.Optimize = false
	b := &build.Builder{Options: options, Cache: cache.Open()}
	checked, err := b.Check([]pipeline.Source{{Path: "test.ml", Data: []byte(prelude + source)}})
	if err != nil {
		t.Fatal(err)
	}
	whole, err := b.Whole(checked, chain.Nml)
	if err != nil {
		t.Fatal(err)
	}
	var units []*term.Unit
	for _, u := range pipeline.Terms(whole) {
		if u.Name != naming.Program {
			units = append(units, u)
		}
	}
	return units
}

// Merge gives the program of units, with only some optimisations on.
func Merge(units []*term.Unit, on ...program.Switch) *program.Program {
	p := program.Merge(units, entry.Unit([]string{naming.Program}).Main, program.Options{Machine: Machine})
	Only(p, on...)
	return p
}

// Only turns all optimisations off but some.
func Only(p *program.Program, on ...program.Switch) {
	p.Disabled = nil
	wanted := map[program.Switch]bool{}
	for _, s := range on {
		wanted[s] = true
	}
	for _, s := range program.Switches {
		if !wanted[s] {
			p.Disabled = append(p.Disabled, string(s))
		}
	}
}

// Tidy runs the simplifier twice.
func Tidy(p *program.Program) {
	for range 2 {
		simplify.Round(p)
		p.Shake()
	}
}

// Node picks nodes of a term.
type Node func(*term.Term) bool

// Op picks the nodes of a form.
func Op(op term.Op) Node { return func(t *term.Term) bool { return t.Op == op } }

// Prim picks the applications of a primitive.
func Prim(p prim.Prim) Node { return func(t *term.Term) bool { return t.IsPrim(p) } }

// Waits picks the bindings that wait for a call of a function of Test, or of an unknown one.
func Waits(t *term.Term) (waits bool) {
	if t.Op == term.Let && t.Args[0].Op != term.Fun {
		term.Walk(t.Args[0], func(t *term.Term) {
			waits = waits || t.Op == term.Apply && (t.Args[0].Op != term.Global || inTest(t.Args[0].Sym))
		})
	}
	return waits
}

func inTest(name string) bool { return naming.UnitOf(name) == "Test" }

// Count counts nodes in the functions that came from the module Test.
func Count(p *program.Program, node Node) (n int) {
	for _, d := range p.Functions() {
		term.Walk(d.Body, func(t *term.Term) {
			if inTest(d.Name) && node(t) {
				n++
			}
		})
	}
	return n
}

// Case is a program, and what a rewrite should do to it.
type Case struct {
	Source string
	// Before and After are the Counts of Node.
	Node          Node
	Before, After int
}

// Check simplifies each case with only the optimisations on, and then rewrites
// it. The result must be nML, have the right nodes, and print what the source does.
func Check(t *testing.T, rewrite func(*program.Program), cases map[string]Case, on ...program.Switch) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			units := Units(t, c.Source)
			p := Merge(units, on...)
			Tidy(p)
			before := Count(p, c.Node)
			rewrite(p)
			p.Shake()
			if after := Count(p, c.Node); before != c.Before || after != c.After {
				t.Errorf("%d such nodes before and %d after, want %d and %d", before, after, c.Before, c.After)
			}
			SameOutput(t, units, p.Unit())
		})
	}
}

// Tidied is a rewrite and then the simplifier.
func Tidied(rewrite func(*program.Program)) func(*program.Program) {
	return func(p *program.Program) {
		rewrite(p)
		p.Shake()
		Tidy(p)
	}
}

// SameOutput checks that whole is nML, and prints what units do.
func SameOutput(t *testing.T, units []*term.Unit, whole *term.Unit) {
	t.Helper()
	if err := chain.Nml.Check(whole); err != nil {
		t.Fatal(err)
	}
	if got, want := output(t, whole), output(t, units...); got != want || want == "" {
		t.Errorf("it prints %q, and its source %q", got, want)
	}
}

func output(t *testing.T, units ...*term.Unit) string {
	t.Helper()
	var out strings.Builder
	if exit, err := interp.Run(chain.Nml, units, interp.Config{Machine: Machine, Stdout: &out, Stderr: &out}); exit != 0 || err != nil {
		t.Fatalf("exit code %d, error %v, after printing %q", exit, err, out.String())
	}
	return out.String()
}
