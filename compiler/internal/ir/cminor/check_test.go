package cminor

import (
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	const parameter, unset, float Var = 0, 1, 2
	set, use, done := &Assign{unset, intConst(1)}, &Raise{local(unset)}, &Return{}
	leave := &If{Condition: local(parameter), Then: []Stmt{&Exit{1}}}
	elsewhere := &Expr{Op: Symbol, Sym: "elsewhere"}
	for _, test := range []struct {
		want string
		body []Stmt
	}{
		{"", []Stmt{&Block{1, []Stmt{set, leave}}, use}},
		{"", []Stmt{&If{Condition: local(parameter), Then: []Stmt{set}, Else: []Stmt{done}}, use}},
		{"", []Stmt{&Loop{1, []Stmt{leave}}}},
		{"", []Stmt{&Try{[]Stmt{done}, unset, []Stmt{&TailCall{Target: local(unset)}}}}},
		{"before it is set", []Stmt{&Block{1, []Stmt{leave, set}}, use}},
		{"before it is set", []Stmt{&Try{[]Stmt{set, done}, parameter, []Stmt{use}}}},
		{"before it is set", []Stmt{&Call{Target: elsewhere, Roots: []Var{unset}}, done}},
		{"runs off the end", []Stmt{&Block{1, []Stmt{leave, done}}}},
		{"not in scope", []Stmt{&Block{1, nil}, &Exit{1}}},
		{"defined twice", []Stmt{&Block{1, nil}, &Loop{1, nil}}},
		{"do not ascend", []Stmt{&Loop{1, []Stmt{&Switch{Value: intConst(0), Cases: []Case{{0, 2, 1}, {2, 3, 1}}}}}}},
		{"body of a try", []Stmt{&Try{[]Stmt{&TailCall{Target: elsewhere}}, unset, []Stmt{done}}}},
		{"rare call has results", []Stmt{&Call{Target: elsewhere, Results: []Var{unset}, Rare: true}, done}},
		{"another type", []Stmt{&Assign{float, intConst(0)}, done}},
		{"confused", []Stmt{&Store{Float64, intConst(0), intConst(0)}, done}},
		{"number of values", []Stmt{&Return{[]*Expr{intConst(0)}}}},
		{"number of operands", []Stmt{&Raise{&Expr{Op: Load}}}},
		{"not declared", []Stmt{&Raise{local(-1)}}},
		{"missing or unknown", []Stmt{&Raise{&Expr{Op: OpCount}}}},
		{"missing or unknown", []Stmt{&Call{}, done}},
		{"statement is missing", []Stmt{(*If)(nil)}},
	} {
		f := &Func{Name: "f", Params: 1, Vars: []Variable{{}, {}, {Type: Float}}, Body: test.body}
		err := Check(&Unit{Funcs: []*Func{f}})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
