package validate_test

import (
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/validate"
)

var ref = term.NewRef

// sample has closures in closures, mutual recursion, a function too wide for a
// closure, static data, a loop and a handler.
func sample() *term.Unit {
	v, wide := term.NewVars(12), term.NewVars(8)
	k, a, b, even, odd, table, w, e, i := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]
	call := func(args ...*term.Term) *term.Term { return term.NewApply(ref(k), args...) }
	inner := term.NewFun(v[9:10], term.NewBlock(0, ref(a), ref(b), ref(v[9]), ref(table)))
	loop := term.NewLoop(1, []*term.Var{i}, []*term.Term{ref(a)},
		term.NewIf(call(ref(i)), term.NewJump(1, term.NewBlock(1, ref(i), ref(b))), term.NewApply(ref(even), ref(w), call(ref(i)))))
	group := &term.Term{Op: term.LetRec, Vars: []*term.Var{even, odd}, Args: []*term.Term{
		term.NewFun(v[10:11], term.NewApply(ref(odd), inner)),
		term.NewFun(v[11:12], term.NewApply(ref(even), call(ref(v[11])))),
		term.NewTry(loop, e, call(ref(e), ref(a))),
	}}
	body := term.NewLet(table, term.NewBlock(0, term.NewInt(1), term.NewGlobal("T.f")),
		term.NewLet(w, term.NewFun(wide, call(term.NewRefs(wide)...)), group))
	return &term.Unit{Name: "T", Defs: []*term.Def{
		{Name: "T.f", Exported: true, Body: term.Close(term.NewFun(v[:3], body))},
		{Name: "T.x", Exported: true, Body: term.NewPrim(prim.Opaque, term.NewGlobal("T.f"))},
	}}
}

// fault changes a node if it can, and says whether it did.
type fault func(*term.Term) bool

// plantEverywhere puts a fault at each node in turn of a unit that passes, and demands that each is caught.
func plantEverywhere(t *testing.T, build func() *term.Unit, check func(*term.Unit) error, faults map[string]fault) {
	t.Helper()
	if err := check(build()); err != nil {
		t.Fatal(err)
	}
	for name, plant := range faults {
		planted := 0
		for at := 0; ; at++ {
			u := build()
			var nodes []*term.Term
			u.Walk(func(n *term.Term) { nodes = append(nodes, n) })
			if at == len(nodes) {
				break
			}
			if plant(nodes[at]) {
				planted++
				if err := check(u); err == nil || !strings.HasPrefix(err.Error(), "in T.") {
					t.Errorf("%s, at node %d: %v", name, at, err)
				}
			}
		}
		if planted == 0 {
			t.Errorf("%s: nowhere to plant it", name)
		}
	}
}

func operands(op term.Op, least int, change func([]*term.Term) []*term.Term) fault {
	return func(t *term.Term) bool {
		if t.Op != op || len(t.Args) < least {
			return false
		}
		t.Args = change(t.Args)
		return true
	}
}

func swap(args []*term.Term) []*term.Term {
	args[0], args[1] = args[1], args[0]
	return args
}

func otherConstant(t *term.Term) bool {
	t.Const.Bits++
	return t.Op == term.Const
}

func otherMutability(t *term.Term) bool {
	t.Mutable = !t.Mutable
	return t.Op == term.Block
}

func TestClosures(t *testing.T) {
	plantEverywhere(t, func() *term.Unit { return closure.Run(sample()) },
		func(u *term.Unit) error { return validate.Closures(sample(), u) },
		map[string]fault{
			"swapped slots":     operands(term.Closure, 2, swap),
			"a missing slot":    operands(term.Closure, 1, func(args []*term.Term) []*term.Term { return args[1:] }),
			"a spare slot":      operands(term.Closure, 0, func(args []*term.Term) []*term.Term { return append(args, term.NewInt(0)) }),
			"swapped arguments": operands(term.Call, 2, swap),
			"swapped fields":    operands(term.Block, 2, swap),
			"mutability":        otherMutability,
			"a variable's kind": func(t *term.Term) bool {
				if t.Op != term.Loop {
					return false
				}
				t.Vars[0].Kind = prim.Float
				return true
			},
			"the next slot": func(t *term.Term) bool {
				t.SetImm(t.Imm() + 1)
				return t.IsPrim(prim.Captured)
			},
		})
}

func mon() *term.Unit { return monadic.Run(closure.Run(sample())) }

func TestRoots(t *testing.T) {
	drop := func(i int) fault {
		return func(t *term.Term) bool {
			if len(t.Roots) <= i {
				return false
			}
			t.Roots = slices.Delete(t.Roots, i, i+1)
			return true
		}
	}
	plantEverywhere(t, func() *term.Unit { return roots.Run(mon()) }, func(u *term.Unit) error { return validate.Roots(mon(), u) },
		map[string]fault{
			"first root dropped": drop(0), "second": drop(1), "third": drop(2),
			"swapped fields": operands(term.Block, 2, swap), "another constant": otherConstant, "mutability": otherMutability,
		})
}

func TestADeadRootIsRefused(t *testing.T) {
	x := &term.Var{Name: "x"}
	body := term.NewBlock(0, term.NewInt(1))
	body.Roots = []*term.Var{x}
	u := &term.Unit{Funcs: []*term.Func{{Name: "T.f", Params: []*term.Var{x}, Body: body}}}
	err := validate.Roots(u, u)
	if want := "in T.f: the variable x is a root where it is dead"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
