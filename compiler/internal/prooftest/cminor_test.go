package prooftest

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// mutator lists the ways to change one node of a unit.
type mutator struct {
	r       *rand.Rand
	changes []func()
}

func (m *mutator) may(change func()) { m.changes = append(m.changes, change) }

func (m *mutator) expressions(f *cminor.Func, all ...*cminor.Expr) {
	for _, e := range all {
		switch {
		case e.Op == cminor.Local:
			m.may(func() { e.Var = cminor.Var(m.r.IntN(len(f.Vars))) })
		case e.Op == cminor.IntConst || e.Op == cminor.FloatConst || e.Op == cminor.StackData:
			m.may(func() { e.Int += []int64{1, 2, 4, -4, 1024}[m.r.IntN(5)] })
		case e.Op == cminor.Symbol:
			m.may(func() { e.Sym = f.Name })
		case e.Op == cminor.Load:
			m.may(func() { e.Chunk = cminor.Chunk(m.r.IntN(int(cminor.Float64))) })
		case len(e.Args) == 2:
			m.may(func() { slices.Reverse(e.Args) })
			m.may(func() { e.Op = cminor.Add + cminor.Op(m.r.IntN(int(cminor.FloatNe-cminor.Add))) })
		}
		m.expressions(f, e.Args...)
	}
}

func (m *mutator) statements(f *cminor.Func, body *[]cminor.Stmt) {
	for i, s := range *body {
		m.may(func() { *body = slices.Delete(*body, i, i+1) })
		switch s := s.(type) {
		case *cminor.Assign:
			m.expressions(f, s.Value)
		case *cminor.SetShared:
			m.expressions(f, s.Value)
		case *cminor.Store:
			m.expressions(f, s.Address, s.Value)
		case *cminor.Call:
			m.may(func() { s.Roots = s.Roots[:len(s.Roots)/2] })
			m.expressions(f, append([]*cminor.Expr{s.Target}, s.Args...)...)
		case *cminor.TailCall:
			m.expressions(f, append([]*cminor.Expr{s.Target}, s.Args...)...)
		case *cminor.Return:
			m.expressions(f, s.Values...)
		case *cminor.Raise:
			m.expressions(f, s.Value)
		case *cminor.Try:
			m.statements(f, &s.Body)
			m.statements(f, &s.Handler)
		case *cminor.If:
			m.may(func() { s.Then, s.Else = s.Else, s.Then })
			m.expressions(f, s.Condition)
			m.statements(f, &s.Then)
			m.statements(f, &s.Else)
		case *cminor.Switch:
			m.may(func() { s.Cases[0].Label = s.Cases[len(s.Cases)-1].Label })
			m.expressions(f, s.Value)
		case *cminor.Block:
			m.statements(f, &s.Body)
		case *cminor.Loop:
			m.statements(f, &s.Body)
		case *cminor.Exit:
			m.may(func() { s.Label-- })
		}
	}
}

func (m *mutator) unit(u *cminor.Unit) {
	for _, f := range u.Funcs {
		m.statements(f, &f.Body)
	}
	for _, d := range u.Data {
		for _, items := range [][]cminor.Item{d.Header, d.Items} {
			for i, item := range items {
				switch item.Kind {
				case cminor.AddressItem:
					m.may(func() { items[i].Text = u.Data[m.r.IntN(len(u.Data))].Name })
				case cminor.BytesItem:
					m.may(func() { items[i].Text = "?" + item.Text[1:] })
				default:
					m.may(func() { items[i].Int += 2 })
				}
			}
		}
	}
}

// cminorMutant gives a well-formed copy of u in which one node differs.
func cminorMutant(t *testing.T, r *rand.Rand, u *pipeline.Unit) *pipeline.Unit {
	t.Helper()
	original, err := u.Encode()
	check(t, err)
	for {
		changed, err := pipeline.Decode(original)
		check(t, err)
		m := &mutator{r: r}
		m.unit(changed.Cminor)
		if m.changes[r.IntN(len(m.changes))](); cminor.Check(changed.Cminor) != nil {
			continue
		}
		if data, err := changed.Encode(); err == nil && !bytes.Equal(data, original) {
			return changed
		}
	}
}

func TestNoMutationOfCminorThatChangesTheMeaningIsAccepted(t *testing.T) {
	r, rejected, total := rand.New(rand.NewPCG(3, 4)), 0, 0
	for i, name := range []string{"extraction_idioms", "extensible_variants", "literals_of_every_form", "lazy_values_run_once", "module_coercions"} {
		b := separately(0)
		b.Options.Roots = []string{"tables", "frames"}[i%2]
		program := typed(t, b, named(t, name))
		library, err := b.Library(program, chain.Cminor)
		check(t, err)
		before := advance(t, program.Units[0], chain.Fminor, b.Options)
		after := advance(t, before, chain.Cminor, b.Options)
		source := store(t, before)[0]
		if result := mlcheck(t, "--target=ppc32", "--roots="+b.Options.Roots, source, store(t, after)[0]); result.Exit != 0 {
			t.Fatalf("%s is rejected as it is: %s", name, result.Stderr)
		}
		for range mutations() {
			changed := cminorMutant(t, r, after)
			total++
			result := mlcheck(t, "--target=ppc32", "--roots="+b.Options.Roots, source, store(t, changed)[0])
			if result.Exit == 1 {
				rejected++
			} else if result.Exit != 0 || conduct(b, append(library, changed), chain.Cminor) != conduct(b, append(library, after), chain.Cminor) {
				t.Errorf("in %s: exit code %d for a mutant that behaves otherwise: %s", name, result.Exit, result.Stderr)
			}
		}
	}
	t.Logf("cminor: %d of %d mutants are rejected", rejected, total)
}

func helpers(t *testing.T, to chain.IR, o *pipeline.Options) *pipeline.Unit {
	t.Helper()
	u, err := pipeline.Back(&pipeline.Unit{IR: chain.Fml, Term: closure.Helpers()}, to, o)
	check(t, err)
	return u
}

// The source's semantics never calls #Apply, so a faithful translation of other code must not pass for it.
func TestTheHelpersAreHeldToTheirDefinition(t *testing.T) {
	o := separately(0).Options
	before := helpers(t, chain.Fminor, o)
	for _, f := range before.Term.Funcs {
		if f.Name == "#Apply.2_to_3" {
			slices.Reverse(f.Body.Args)
		}
	}
	result := mlcheck(t, store(t, before, advance(t, before, chain.Cminor, o))...)
	if result.Exit != 1 || !strings.Contains(result.Stderr, "cminor is rejected in #Apply") {
		t.Errorf("exit code %d: %s", result.Exit, result.Stderr)
	}
}

func TestCminorIsJudgedForThePlatformThatIsNamed(t *testing.T) {
	o := separately(0).Options
	files := store(t, helpers(t, chain.Fminor, o), helpers(t, chain.Cminor, o))
	for flag, want := range map[string]int{"--target=ppc32": 0, "--roots=tables": 0, "--target=amd64": 1, "--roots=frames": 1} {
		if result := mlcheck(t, append([]string{flag}, files...)...); result.Exit != want {
			t.Errorf("%s: exit code %d, want %d: %s", flag, result.Exit, want, result.Stderr)
		}
	}
}

// This runs the templates too, in the semantics of which the theorem assumes that they are right.
func TestCminorsSemanticsRunsProgramsAsOCamlDoes(t *testing.T) {
	for i, name := range quick {
		for platform := range 4 {
			if !*long && i%5 != platform {
				continue
			}
			p, b := named(t, name), separately(platform%2)
			if b.Options.Roots = []string{"tables", "frames"}[platform/2]; p.Skip[b.Options.Target.Facts().Name] {
				continue
			}
			t.Run(name+"/"+b.Options.Target.Facts().Name+"/"+b.Options.Roots, func(t *testing.T) {
				units := append(whole(t, b, typed(t, b, p), chain.Cminor), helpers(t, chain.Cminor, b.Options))
				result, err := mlmeaning(t, b, p.Stdin, store(t, units...))
				check(t, err)
				check(t, p.Compare(result))
			})
		}
	}
}

// The hypothesis about gc_reserve holds for any size, here for more than any collector's first region.
func TestAHugeBlockIsBuiltInLine(t *testing.T) {
	t.Setenv("ML_CHECK", tool(t, "ML_CHECK"))
	source := "let make x = [|x" + strings.Repeat(";x", 69_999) + `|]
let all = List.init 5 (fun i -> make (Some i))
let () = Gc.full_major (); List.iter (fun a -> print_int (Array.fold_left (fun n x -> n + Option.get x) 0 a)) all`
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"huge.ml"}}
	check(t, os.WriteFile(filepath.Join(p.Dir, "huge.ml"), []byte(source), 0o600))
	for _, gc := range []string{"generational", "copying", "marksweep"} {
		executable := filepath.Join(p.Dir, gc)
		_, err := harness.Build(p, executable, "--proved", "--target=amd64", "--roots=frames", "--gc="+gc)
		check(t, err)
		if run, err := (harness.Command{Args: harness.Launch(true, executable)}).Succeed(); err != nil || run.Stdout != "070000140000210000280000" {
			t.Errorf("%s: it prints %q: %v", gc, run.Stdout, err)
		}
	}
}

func TestACallOfCIsAccepted(t *testing.T) {
	b := separately(0)
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"c.ml"}}
	source := `external hypot : float -> float -> float = "boxed_hypot" "raw_hypot" [@@unboxed] [@@noalloc]
external name : string -> int -> string = "c_name"
let f s x = name s (int_of_float (hypot x x)) ^ s`
	check(t, os.WriteFile(filepath.Join(p.Dir, "c.ml"), []byte(source), 0o600))
	before := advance(t, typed(t, b, p).Units[0], chain.Fminor, b.Options)
	if result := mlcheck(t, store(t, before, advance(t, before, chain.Cminor, b.Options))...); result.Exit != 0 {
		t.Errorf("exit code %d: %s", result.Exit, result.Stderr)
	}
}
