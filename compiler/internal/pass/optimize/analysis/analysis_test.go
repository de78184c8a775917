package analysis

import (
	"reflect"
	"testing"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

var ref, num = term.NewRef, term.NewInt

func call(args ...*term.Term) *term.Term { return term.NewApply(term.NewGlobal("A.f"), args...) }

func TestCensusTellsUsesApart(t *testing.T) {
	v := term.NewVars(3)
	block := term.NewBlock(0, num(1))
	c := TakeCensus(term.NewLet(v[0], block, term.NewIf(ref(v[0]),
		term.NewLoop(1, v[1:2], []*term.Term{ref(v[0])}, term.NewJump(1, term.NewIndexed(prim.Field, 0, ref(v[0])))),
		term.NewFun(v[2:], call(ref(v[0]), term.NewIndexed(prim.SetField, 0, ref(v[0]), ref(v[2])))))))
	want := Usage{Bound: block, Uses: 5, Tests: 1, Reads: 1, Passes: 1, Accesses: 1, Captures: 2, Repeats: 3}
	if got := *c.Of(v[0]); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if c.Jumps(1) != 1 || c.Funs != 1 || len(c.Globals) != 1 || len(c.Calls) != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestPure(t *testing.T) {
	x := &term.Var{}
	for name, c := range map[string]struct {
		*term.Term
		pure bool
	}{
		"a closure around a call": {term.NewFun([]*term.Var{x}, call(num(0))), true},
		"a division by two":       {term.NewPrim(prim.Div, ref(x), num(2)), true},
		"a division by zero":      {term.NewPrim(prim.Div, ref(x), num(0)), false},
		"a call in a branch":      {term.NewIf(ref(x), num(0), call(num(0))), false},
		"a loop":                  {term.NewLoop(1, nil, nil, term.NewJump(1)), false},
		"a primitive with no row": {term.NewPrim(prim.Invalid), false},
	} {
		if got := (Impurities{}).Pure(c.Term); got != c.pure {
			t.Errorf("%s: pure is %t", name, got)
		}
	}
}

func TestTheBodyOfATryGivesAResultButIsNoTail(t *testing.T) {
	body, handler := call(num(1)), call(num(2))
	whole := term.NewJoin(1, term.NewSeq(call(num(0)), term.NewJump(1)), nil, term.NewTry(body, &term.Var{}, handler))
	var calls []*term.Term
	guarded := EachTail(whole, func(step *term.Term) {
		if step.Op == term.Apply {
			calls = append(calls, step)
		}
	})
	if !guarded || !reflect.DeepEqual(calls, []*term.Term{handler}) {
		t.Errorf("%d tail calls, and guarded is %t", len(calls), guarded)
	}
	if got := Results(whole); !reflect.DeepEqual(got, []*term.Term{body, handler}) {
		t.Errorf("%d results", len(got))
	}
}

func TestComponentsComeAfterWhatTheyReach(t *testing.T) {
	edges := [][]int{0: {3}, 1: {1}, 2: {0, 1}, 3: {4, 1}, 4: {0}}
	got := Components(len(edges), func(node int, visit func(int)) {
		for _, next := range edges[node] {
			visit(next)
		}
	})
	if want := [][]int{{1}, {0, 3, 4}, {2}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAlike(t *testing.T) {
	pick := func(parameter, label int) *term.Term {
		v := term.NewVars(2)
		return term.NewFun(v, term.NewJoin(7, term.NewJoin(8, term.NewJump(label), nil, num(0)), nil, ref(v[parameter])))
	}
	if !Alike(pick(0, 7), Copy(pick(0, 7))) || Alike(pick(0, 7), pick(1, 7)) || Alike(pick(0, 7), pick(0, 8)) {
		t.Error("a term must be like its copy, and unlike one with another variable or label")
	}
}
