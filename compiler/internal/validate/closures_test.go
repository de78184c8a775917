package validate_test

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/validate"
)

// program makes a unit whose function T.f has that body, in which f is its parameter.
func program(body func(f *term.Var) *term.Term, more ...*term.Def) *term.Unit {
	f := &term.Var{}
	def := &term.Def{Name: "T.f", Exported: true, Body: term.Close(term.NewFun([]*term.Var{f}, body(f)))}
	return &term.Unit{Name: "T", Defs: append(more, def)}
}

func cell() *term.Term {
	block := term.NewBlock(0, term.NewInt(0))
	block.Mutable = true
	return block
}

// wide applies f to the results of eight calls, and so in two stages. Some are named first, in that order.
func wide(named ...int) *term.Unit {
	return program(func(f *term.Var) *term.Term {
		var args []*term.Term
		for i := range int64(8) {
			args = append(args, term.NewApply(ref(f), term.NewInt(i)))
		}
		if named == nil {
			return term.NewApply(ref(f), args...)
		}
		calls, vars := slices.Clone(args), term.NewVars(len(named))
		for k, i := range named {
			args[i] = ref(vars[k])
		}
		t := term.NewApply(term.NewApply(ref(f), args[:6]...), args[6:]...)
		for k, i := range slices.Backward(named) {
			t = term.NewLet(vars[k], calls[i].Shallow(), t)
		}
		return t
	})
}

// Each case has two programs that differ, and gives the validator one's nML with the other's Fml.
func TestClosuresTellsProgramsApart(t *testing.T) {
	global := func(name string) *term.Term { return term.NewGlobal("T." + name) }
	def := func(name string, body *term.Term) *term.Def { return &term.Def{Name: "T." + name, Body: body} }
	choice := func(keys int) *term.Unit {
		return program(func(f *term.Var) *term.Term {
			return &term.Term{Op: term.Switch, Args: []*term.Term{ref(f), term.NewInt(1), term.NewInt(2)}, Cases: &term.Cases{Ints: []int64{0}, IntRange: 2, TagRange: keys}}
		})
	}
	for name, pair := range map[string][2]*term.Unit{
		"a reference is made twice": {
			program(func(*term.Var) *term.Term {
				r := &term.Var{}
				return term.NewLet(r, cell(), term.NewBlock(0, ref(r), ref(r)))
			}),
			program(func(*term.Var) *term.Term { return term.NewBlock(0, cell(), cell()) }),
		},
		"all calls share a reference": {
			program(func(*term.Var) *term.Term { return cell() }),
			program(func(*term.Var) *term.Term { return global("r") }, def("r", cell())),
		},
		"one static reference stands for another": {
			program(func(f *term.Var) *term.Term { return term.NewApply(ref(f), global("r"), global("s")) }, def("r", cell()), def("s", cell())),
			program(func(f *term.Var) *term.Term { return term.NewApply(ref(f), global("s"), global("r")) }, def("r", cell()), def("s", cell())),
		},
		"a switch forgets that there are blocks": {choice(1), choice(0)},
		"arguments are evaluated out of order":   {wide(), wide(1, 0, 2, 3, 4, 5, 6, 7)},
		"an argument is evaluated twice":         {wide(), wide(0, 0, 1, 2, 3, 4, 5, 6, 7)},
		"an argument waits for the first call":   {wide(), wide(0, 1, 2, 3, 4, 5, 6)},
		"an argument waits for the others":       {wide(), wide(1, 2, 3, 4, 5, 6, 7)},
	} {
		for _, u := range pair {
			if err := validate.Closures(u, closure.Run(u)); err != nil {
				t.Errorf("%s: with no fault: %v", name, err)
			}
		}
		if validate.Closures(pair[0], closure.Run(pair[1])) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestDataThatNothingUsesMayGo(t *testing.T) {
	floats := term.NewPrim(prim.MakeFloats, &term.Term{Op: term.Const, Const: prim.Const{Kind: prim.FloatConst}})
	u := program(ref, &term.Def{Name: "T.r", Body: cell()}, &term.Def{Name: "T.floats", Body: floats})
	if err := validate.Closures(u, closure.Run(u)); err != nil {
		t.Error(err)
	}
}

// The call of a known function is one stage, and the many arguments that are left over make more.
func TestAKnownFunctionIsGivenManyMoreArguments(t *testing.T) {
	u := program(func(f *term.Var) *term.Term {
		var args []*term.Term
		for i := range int64(15) {
			args = append(args, term.NewApply(ref(f), term.NewInt(i)))
		}
		return term.NewApply(term.NewGlobal("T.f"), args...)
	})
	plantEverywhere(t, func() *term.Unit { return closure.Run(u) }, func(after *term.Unit) error { return validate.Closures(u, after) },
		map[string]fault{"swapped arguments": operands(term.Apply, 3, func(args []*term.Term) []*term.Term { swap(args[1:]); return args })})
}

// inner returns the closure of the innermost function of u, and its Func.
func inner(u *term.Unit) (closure *term.Term, f *term.Func) {
	u.Walk(func(t *term.Term) {
		if t.Op == term.Closure && len(t.Args) > 0 {
			closure = t
		}
	})
	return closure, u.Funcs[slices.IndexFunc(u.Funcs, func(f *term.Func) bool { return f.Name == closure.Sym })]
}

func TestFaultsThatKeepEveryUse(t *testing.T) {
	// fun f -> fun _ -> (f 0, fun _ -> (f, f))
	u := program(func(f *term.Var) *term.Term {
		pair := term.NewFun(term.NewVars(1), term.NewBlock(0, ref(f), ref(f)))
		return term.NewFun(term.NewVars(1), term.NewBlock(0, term.NewApply(ref(f), term.NewInt(0)), pair))
	})
	u.Imports = []string{"Other"}
	slot := func(f *term.Func, i int) *term.Term {
		return term.NewIndexed(prim.Captured, i, ref(f.Params[f.Arity()]))
	}
	for name, plant := range map[string]func(after *term.Unit){
		"": func(*term.Unit) {},
		"a call is made when the closure is": func(after *term.Unit) {
			outer := after.Funcs[slices.IndexFunc(after.Funcs, func(f *term.Func) bool { return f.Name == "T.f" })]
			middle := after.Funcs[slices.IndexFunc(after.Funcs, func(f *term.Func) bool { return f.Name == outer.Body.Sym })]
			outer.Body.Args = append(outer.Body.Args, term.NewApply(ref(outer.Params[0]), term.NewInt(0)))
			middle.Body.Args[0] = slot(middle, 1)
		},
		"a slot is copied to two": func(after *term.Unit) {
			closure, f := inner(after)
			closure.Args = append(closure.Args, term.NewIndexed(prim.Captured, 0, ref(closure.Args[0].Args[0].Var)))
			f.Body.Args[1] = slot(f, 1)
		},
		"the imports are lost": func(after *term.Unit) { after.Imports = nil },
	} {
		after := closure.Translate(u)
		plant(after)
		if err := fml.Check(after); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if err := validate.Closures(u, after); (err == nil) != (name == "") {
			t.Errorf("%q: got %v", name, err)
		}
	}
}
