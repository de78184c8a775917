package mon_test

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/nml"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// check judges a function that has one result of kind Value, and whose parameter x is a raw float.
// It may call T.raw, which takes a value and gives a raw float, and T.pair, which gives two values.
func check(body func(x func() *term.Term) *term.Term) error {
	x, zero := &term.Var{Kind: prim.Float}, term.NewInt
	return mon.Check(&term.Unit{Name: "T", Funcs: []*term.Func{
		{Name: "T.raw", Params: term.NewVars(1), Results: []prim.Kind{prim.Float}, Body: &term.Term{Op: term.Const, Const: prim.OfFloat(1)}},
		{Name: "T.pair", Results: make([]prim.Kind, 2), Body: values(zero(0), zero(0))},
		{Name: "T.f", Params: []*term.Var{x}, Results: []prim.Kind{prim.Value}, Body: body(func() *term.Term { return term.NewRef(x) })},
	}})
}

func values(args ...*term.Term) *term.Term { return &term.Term{Op: term.Values, Args: args} }

func call(name string, args ...*term.Term) *term.Term {
	return &term.Term{Op: term.Call, Sym: name, Args: args}
}

// bind gives t to variables of those kinds.
func bind(op term.Op, t *term.Term, kinds ...prim.Kind) *term.Term {
	vars := term.NewVars(len(kinds))
	for i, kind := range kinds {
		vars[i].Kind = kind
	}
	return &term.Term{Op: op, Vars: vars, Args: []*term.Term{t, term.NewInt(0)}}
}

func TestResultsFitWhatTakesThem(t *testing.T) {
	type raw = func() *term.Term
	zero := func() *term.Term { return term.NewInt(0) }
	jump := func(arg *term.Term) *term.Term { return &term.Term{Op: term.Jump, Args: []*term.Term{arg}} }
	for name, c := range map[string]struct {
		body func(x raw) *term.Term
		want string
	}{
		"kept raw":           {func(x raw) *term.Term { return bind(term.Let, values(x(), zero()), prim.Float, prim.Value) }, ""},
		"dropped":            {func(raw) *term.Term { return bind(term.Let, call("T.pair")) }, ""},
		"jump kept raw":      {func(x raw) *term.Term { return bind(term.Join, jump(x()), prim.Float) }, ""},
		"returned":           {func(x raw) *term.Term { return x() }, "raw float"},
		"returned by an arm": {func(x raw) *term.Term { return &term.Term{Op: term.If, Args: []*term.Term{zero(), zero(), x()}} }, "raw float"},
		"bound":              {func(x raw) *term.Term { return bind(term.Let, term.NewPrim(prim.FloatAdd, x(), x()), prim.Value) }, "raw float"},
		"bound as int64":     {func(x raw) *term.Term { return bind(term.Let, x(), prim.Int64) }, "raw float"},
		"one of several":     {func(x raw) *term.Term { return bind(term.Let, values(zero(), x()), prim.Float, prim.Value) }, "raw float"},
		"argument":           {func(x raw) *term.Term { return bind(term.Let, call("T.raw", x())) }, "raw float"},
		"result of a call":   {func(raw) *term.Term { return call("T.raw", zero()) }, "raw float"},
		"argument of a jump": {func(x raw) *term.Term { return bind(term.Join, jump(x()), prim.Value) }, "raw float"},
		"start of a loop":    {func(x raw) *term.Term { return bind(term.Loop, x(), prim.Value) }, "raw float"},
		"exception":          {func(raw) *term.Term { return bind(term.Try, zero(), prim.Float) }, "raw float"},
		"too many results":   {func(raw) *term.Term { return call("T.pair") }, "2 results"},
		"too many values":    {func(raw) *term.Term { return values(zero(), zero()) }, "2 results"},
		"too few results":    {func(raw) *term.Term { return bind(term.Let, term.NewApply(zero(), zero()), prim.Value, prim.Value) }, "1 results"},
	} {
		if err := check(c.body); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestANamelessFunctionGivesTheResultsThatItDeclares(t *testing.T) {
	for results, sound := range map[int]bool{0: false, 2: true, 3: false, 1 << 30: false} {
		f := term.NewFun(term.NewVars(1), values(term.NewInt(0), term.NewInt(0)))
		f.SetResults(results)
		if err := nml.Check(&term.Unit{Name: "T", Defs: []*term.Def{{Name: "T.f", Body: f}}}); (err == nil) != sound {
			t.Errorf("%d results: got %v", results, err)
		}
	}
}
