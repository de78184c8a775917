package cps

import (
	"math/rand/v2"
	"slices"
	"testing"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/nml"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

var (
	num = term.NewInt
	ref = term.NewRef
	op  = term.NewPrim
)

// inSource marks the functions and bindings that a test wrote.
var inSource = &origin.Pos{Line: 1}

// terms makes random terms of type int, in every form of nML.
type terms struct {
	*rand.Rand
	labels int
}

type scope struct {
	ints, mutables, functions []*term.Var
	// arities and results describe the functions.
	arities, results []int
	labels           []int
}

func with[T any](list []T, more ...T) []T { return append(slices.Clip(list), more...) }

func (g *terms) several(n int, s scope, depth int) []*term.Term {
	all := make([]*term.Term, n)
	for i := range all {
		all[i] = g.term(s, depth)
	}
	return all
}

// function takes its arguments in one or two groups.
func (g *terms) function(arity, results int, s scope, depth int) *term.Term {
	params := term.NewVars(arity)
	s.ints, s.mutables, s.labels = with(s.ints, params...), nil, nil
	if results > 1 {
		e, pair := &term.Var{}, func() *term.Term { return &term.Term{Op: term.Values, Args: g.several(2, s, depth-1)} }
		return term.NewMultiFun(params, 2, term.NewTry(pair(), e, pair()))
	}
	body := g.term(s, depth)
	if cut := g.IntN(arity); cut > 0 {
		params, body = params[:cut], term.NewSeq(g.trace(), term.NewFun(params[cut:], body))
	}
	return term.NewFun(params, body)
}

// trace adds a digit to the log, which the result includes.
func (g *terms) trace() *term.Term {
	return term.NewIndexed(prim.SetIntField, 0, term.NewGlobal(logName), op(prim.Add, op(prim.Mul, readLog(), num(31)), num(g.Int64N(31))))
}

const logName = naming.Program + ".log"

func readLog() *term.Term { return term.NewIndexed(prim.MutableField, 0, term.NewGlobal(logName)) }

func (g *terms) call(s scope, depth int) *term.Term {
	i := g.IntN(len(s.functions))
	args := g.several(s.arities[i], s, depth)
	if s.results[i] > 1 {
		call, pair := term.NewApply(ref(s.functions[i]), args...), term.NewVars(2)
		if g.IntN(2) == 0 {
			return term.NewSeq(term.NewIf(op(prim.Lt, g.term(s, depth), num(5)), call, num(0)), readLog())
		}
		return &term.Term{Op: term.Let, Vars: pair, Args: []*term.Term{call, op(prim.Sub, ref(pair[0]), ref(pair[1]))}}
	}
	f := ref(s.functions[i])
	if g.IntN(3) == 0 {
		f = op(prim.Opaque, f)
	}
	if cut := g.IntN(len(args)); cut > 0 {
		f, args = term.NewApply(f, args[:cut]...), args[cut:]
	}
	return term.NewApply(f, args...)
}

func (g *terms) leaf(s scope) *term.Term {
	switch names := slices.Concat(s.ints, s.mutables); {
	case len(names) > 0 && g.IntN(2) == 0:
		return ref(names[g.IntN(len(names))])
	case g.IntN(4) == 0:
		return term.NewSeq(g.trace(), readLog())
	default:
		return num(g.Int64N(10))
	}
}

func (g *terms) control(s scope, depth int) *term.Term {
	x, inner := &term.Var{}, s
	inner.ints = with(s.ints, x)
	g.labels++
	switch label := g.labels; g.IntN(7) {
	case 0:
		return term.NewIf(op(prim.Lt, g.several(2, s, depth)...), g.term(s, depth), g.term(s, depth))
	case 1:
		return &term.Term{Op: term.Switch, Cases: &term.Cases{Ints: []int64{1}, IntRange: term.Unbounded}, Args: g.several(3, s, depth)}
	case 2, 3:
		return term.NewTry(g.term(s, depth), x, term.NewSeq(g.trace(), g.term(s, depth)))
	case 4:
		again := term.NewSeq(g.term(inner, depth), term.NewJump(label, op(prim.Add, ref(x), num(1))))
		return term.NewLoop(label, []*term.Var{x}, []*term.Term{num(0)}, term.NewIf(op(prim.Lt, ref(x), num(2)), again, g.term(inner, depth)))
	default:
		s.labels = with(s.labels, label)
		return term.NewJoin(label, g.term(s, depth), []*term.Var{x}, g.term(inner, depth))
	}
}

func (g *terms) term(s scope, depth int) *term.Term {
	if depth--; depth < 0 {
		return g.leaf(s)
	}
	x, inner := &term.Var{}, s
	switch choice := g.IntN(16); {
	case choice < 4:
		return g.control(s, depth)
	case choice < 8 && len(s.functions) > 0:
		return g.call(s, depth)
	case choice < 9:
		arity, results := 1+g.IntN(3), 1+g.IntN(4)/3
		inner.functions, inner.arities, inner.results = with(s.functions, x), with(s.arities, arity), with(s.results, results)
		return term.NewLet(x, g.function(arity, results, s, depth), g.term(inner, depth+1))
	case choice == 9 && len(s.labels) > 0:
		return term.NewJump(s.labels[g.IntN(len(s.labels))], g.term(s, depth))
	case choice == 10 && len(s.mutables) > 0:
		return term.NewSeq(term.NewAssign(s.mutables[g.IntN(len(s.mutables))], g.term(s, depth)), g.term(s, depth))
	case choice < 12:
		if x.Mutable = g.IntN(2) == 0; x.Mutable {
			inner.mutables = with(s.mutables, x)
		} else {
			inner.ints = with(s.ints, x)
		}
		return term.NewLet(x, g.term(s, depth), g.term(inner, depth))
	case choice == 12:
		return term.NewApply(g.function(2, 1, s, depth), g.several(2, s, depth)...)
	default:
		return op([]prim.Prim{prim.Sub, prim.Div, prim.Xor}[choice-13], g.several(2, s, depth)...)
	}
}

// program exits with a digest of body's value, or of -1 if that raises, and of the log.
func program(body *term.Term) *term.Unit {
	result := op(prim.Add, term.NewTry(body, &term.Var{}, num(-1)), readLog())
	main := op(prim.SysExit, op(prim.Mod, op(prim.And, result, num(1<<20-1)), num(251)))
	term.Walk(main, func(t *term.Term) { t.Pos = inSource })
	log := &term.Def{Name: logName, Body: &term.Term{Op: term.Block, Mutable: true, Args: []*term.Term{num(0)}}}
	return &term.Unit{Name: naming.Program, Defs: []*term.Def{log}, Main: term.Close(main)}
}

func randomProgram(seed uint64) *term.Unit {
	return program((&terms{Rand: rand.New(rand.NewPCG(seed, 0))}).term(scope{}, 4))
}

func run(t *testing.T, u *term.Unit, stackBytes int64) int {
	t.Helper()
	if err := nml.Check(u); err != nil {
		t.Fatal(err)
	}
	exit, err := interp.Run(chain.Nml, []*term.Unit{u}, interp.Config{Machine: layout.Machine{WordBytes: 4}, StackBytes: stackBytes})
	if err != nil {
		t.Fatal(err)
	}
	return exit
}

const seeds = 600

func TestMeaningIsKept(t *testing.T) {
	for seed := range uint64(seeds) {
		u := randomProgram(seed)
		want := run(t, u, 0)
		for _, variant := range []Variant{Naive, OnePass} {
			if got := run(t, Run(u, variant), 0); got != want {
				t.Fatalf("seed %d, %s: got %d, want %d", seed, variant, got, want)
			}
		}
	}
}

// administrative counts the redexes that the source did not have: an abstraction
// applied on the spot, a name given to a mere name, and a continuation that only calls another.
func administrative(t *term.Term) (count int) {
	term.Walk(term.Open(t), func(t *term.Term) {
		switch {
		case t.Op == term.Apply && t.Args[0].Op == term.Fun && t.Args[0].Pos != inSource,
			t.Op == term.Let && len(t.Vars) == 1 && t.Vars[0].Name != "source" && t.Args[0].Op == term.Ref,
			t.Op == term.Fun && len(t.Vars) == 1 && t.Vars[0].Name == "" && forwards(t):
			count++
		}
	})
	return count
}

func forwards(fun *term.Term) bool {
	call := fun.Last()
	return call.Op == term.Apply && len(call.Args) == 2 && call.Args[0].Op == term.Ref && call.Args[1].Var == fun.Vars[0]
}

func TestOnePassLeavesNoAdministrativeRedex(t *testing.T) {
	plotkins := 0
	for seed := range uint64(seeds) {
		u := randomProgram(seed)
		u.Walk(func(t *term.Term) {
			for _, v := range t.Vars {
				v.Name = "source"
			}
		})
		if n := administrative(Run(u, OnePass).Main); n > 0 {
			t.Fatalf("seed %d: %d administrative redexes", seed, n)
		}
		plotkins += administrative(Run(u, Naive).Main)
	}
	if plotkins < 10*seeds {
		t.Errorf("only %d redexes were found in Plotkin's variant", plotkins)
	}
}

// calls counts the applications in t that are not in tail position.
func calls(t *term.Term, tail bool) (count int) {
	if t.Op == term.Apply && !tail {
		count++
	}
	for i, arg := range t.Args {
		switch last := i == len(t.Args)-1; t.Op {
		case term.Fun:
			count += calls(arg, true)
		case term.If, term.Switch:
			count += calls(arg, tail && i > 0)
		default:
			count += calls(arg, tail && last && (t.Op == term.Let || t.Op == term.LetRec))
		}
	}
	return count
}

func TestEveryCallIsATailCall(t *testing.T) {
	for seed := range uint64(seeds / 4) {
		for _, variant := range []Variant{Naive, OnePass} {
			if n := calls(Run(randomProgram(seed), variant).Main, true); n > 0 {
				t.Fatalf("seed %d, %s: %d calls return", seed, variant, n)
			}
		}
	}
}

func TestTheStackDoesNotGrowUnderHandlers(t *testing.T) {
	// let rec f n = try 1 / n + f (n - 1) + 1 with e -> if n < 100 then raise e else 7
	f, n, e := &term.Var{}, &term.Var{}, &term.Var{}
	sum := op(prim.Add, op(prim.Add, op(prim.Div, num(1), ref(n)), term.NewApply(ref(f), op(prim.Sub, ref(n), num(1)))), num(1))
	body := term.NewTry(sum, e, term.NewIf(op(prim.Lt, ref(n), num(100)), op(prim.Raise, ref(e)), num(7)))
	u := program(&term.Term{Op: term.LetRec, Vars: []*term.Var{f}, Args: []*term.Term{term.NewFun([]*term.Var{n}, body), term.NewApply(ref(f), num(20000))}})
	const want, stackBytes = (7 + 20000 - 100) % 251, 500
	if run(t, u, 0) != want || run(t, u, stackBytes) == want {
		t.Fatal("the program does not need a deep stack")
	}
	for _, variant := range []Variant{Naive, OnePass} {
		if got := run(t, Run(u, variant), stackBytes); got != want {
			t.Errorf("%s: got %d, want %d", variant, got, want)
		}
	}
}

func TestAFunctionThatOnlyMainPassesOnKeepsItsValue(t *testing.T) {
	params := term.NewVars(2)
	sum := &term.Def{Name: naming.Member(naming.Program, "sum"), Body: term.Close(term.NewFun(params, op(prim.Add, term.NewRefs(params)...)))}
	main := op(prim.SysExit, term.NewApply(op(prim.Opaque, term.NewGlobal(sum.Name)), num(40), num(2)))
	if got := run(t, Run(&term.Unit{Name: naming.Program, Defs: []*term.Def{sum}, Main: main}, OnePass), 0); got != 42 {
		t.Errorf("got %d, want 42", got)
	}
}
