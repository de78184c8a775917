package prooftest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/passtest"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// mutate changes one node. It may leave the node as it was, or the unit ill formed.
func mutate(r *rand.Rand, t *term.Term, nodes []*term.Term) {
	other := nodes[r.IntN(len(nodes))]
	switch choice := r.IntN(3); {
	case len(t.Roots) > 0 && choice > 0:
		i := r.IntN(len(t.Roots))
		t.Roots = slices.Concat(t.Roots[:i], t.Roots[i+1:])
	case len(t.Args) > 1 && choice == 0:
		i, j := r.IntN(len(t.Args)), r.IntN(len(t.Args))
		t.Args[i], t.Args[j] = t.Args[j], t.Args[i]
	case t.Op == term.Const:
		t.Const = prim.Const{Bits: t.Const.Bits%100 + 1}
	case t.Op == term.Ref && t.Var == nil:
		t.SetIndex(r.IntN(t.Index() + 2))
	case t.Op == other.Op && len(t.Args) == len(other.Args) && len(t.Vars) == 0 && t.Cases == nil:
		args := t.Args
		*t = *other
		t.Args = args
	case t.Op == term.Block && choice == 1:
		t.SetTag(t.Tag() + 1)
	case t.Op == term.Block:
		t.Mutable = !t.Mutable
	case t.Op == term.Prim && t.Prim.Info().Imm == prim.ImmIndex:
		t.SetImm(t.Imm() + 1)
	case t.Op == term.Let && len(t.Vars) == 0:
		*t = *t.Last()
	}
}

// mutant gives a well-formed copy of u in which one node differs.
func mutant(t *testing.T, r *rand.Rand, u *pipeline.Unit) *pipeline.Unit {
	t.Helper()
	original, err := u.Encode()
	check(t, err)
	for {
		changed, err := pipeline.Decode(original)
		check(t, err)
		var nodes []*term.Term
		changed.Term.Walk(func(node *term.Term) { nodes = append(nodes, node) })
		mutate(r, nodes[r.IntN(len(nodes))], nodes)
		if u.IR.Check(changed.Term) != nil {
			continue
		}
		if data, err := changed.Encode(); err == nil && !bytes.Equal(data, original) {
			return changed
		}
	}
}

// conduct says what a program does in mlc's own interpreter.
func conduct(b *build.Builder, units []*pipeline.Unit, ir chain.IR) string {
	var out strings.Builder
	exit, err := b.Interpret(units, ir, interp.Config{Stdout: &out, Fuel: 1e6})
	return fmt.Sprint(exit, err, out.String())
}

// mutations is how many each of the seven passes gets.
func mutations() int {
	if *long {
		return 1450
	}
	return 40
}

func TestNoMutationThatChangesTheMeaningIsAccepted(t *testing.T) {
	names := []string{"extraction_idioms", "extensible_variants", "guards_that_change_the_subject", "lazy_values_run_once", "module_coercions"}
	rounds := mutations() / len(names)
	r, b := rand.New(rand.NewPCG(1, 2)), separately(0)
	for _, s := range steps {
		rejected, total := 0, 0
		for _, name := range names {
			program := typed(t, b, named(t, name))
			library, err := b.Library(program, s.to)
			check(t, err)
			before := advance(t, program.Units[0], s.from, b.Options)
			after := advance(t, before, s.to, b.Options)
			want, source := conduct(b, append(library, after), s.to), store(t, before)[0]
			for range rounds {
				changed := mutant(t, r, after)
				total++
				if result := mlcheck(t, source, store(t, changed)[0]); result.Exit == 1 && strings.Contains(result.Stderr, s.pass+" is rejected in ") {
					rejected++
				} else if result.Exit != 0 || conduct(b, append(library, changed), s.to) != want {
					t.Errorf("%s, in %s: exit code %d for a mutant that behaves otherwise: %s", s.pass, name, result.Exit, result.Stderr)
				}
			}
		}
		t.Logf("%s: %d of %d mutants are rejected", s.pass, rejected, total)
	}
}

func TestExitCodesAndMessages(t *testing.T) {
	compiled := func(source string, ir chain.IR) string {
		return store(t, &pipeline.Unit{IR: ir, Term: passtest.Compile(t, source, ir)})[0]
	}
	const source = "let f x = x + 1"
	eml, numbered, nml, fminor := compiled(source, chain.Eml), compiled(source, chain.Numbered), compiled(source, chain.Nml), compiled(source, chain.Fminor)
	b := separately(0)
	cminor := store(t, advance(t, &pipeline.Unit{IR: chain.Fminor, Term: passtest.Compile(t, source, chain.Fminor)}, chain.Cminor, b.Options))[0]
	data, err := os.ReadFile(numbered)
	check(t, err)
	damaged := func(data []byte) string {
		path := filepath.Join(t.TempDir(), "damaged.pb")
		check(t, os.WriteFile(path, data, 0o600))
		return path
	}
	for _, c := range []struct {
		files []string
		want  harness.Result
	}{
		{[]string{eml, numbered, nml}, harness.Result{}},
		{[]string{eml, numbered, compiled("let f x = x + 2", chain.Nml)}, harness.Result{Exit: 1, Stderr: "T: the pass uncurry is rejected in T.f"}},
		{[]string{eml, nml}, harness.Result{Exit: 1, Stderr: "no pass leads to"}},
		{[]string{fminor, cminor}, harness.Result{}},
		{[]string{nml, cminor}, harness.Result{Exit: 1, Stderr: "no pass leads to"}},
		{[]string{eml}, harness.Result{Exit: 2, Stderr: "usage"}},
		{[]string{eml, eml + ".absent"}, harness.Result{Exit: 2, Stderr: ".absent"}},
		{[]string{eml, damaged(nil)}, harness.Result{Exit: 2, Stderr: "no file of mlc"}},
		{[]string{eml, damaged(data[:len(data)-1])}, harness.Result{Exit: 2, Stderr: "checksum"}},
	} {
		if got := mlcheck(t, c.files...); got.Exit != c.want.Exit || !strings.Contains(got.Stderr, c.want.Stderr) {
			t.Errorf("%v: exit code %d and %q, want %d and %q", c.files, got.Exit, got.Stderr, c.want.Exit, c.want.Stderr)
		}
	}
}
