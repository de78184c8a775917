package selection

import (
	"maps"
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// physical gives the comparison that a function of the runtime makes, if it makes nothing else.
var physical = map[string]cminor.Op{layout.PrimitiveSymbol("eq"): cminor.Eq, layout.PrimitiveSymbol("ne"): cminor.Ne}

// withoutEqualityCalls puts physical equality in line, where --proved has it as a call. A test of
// the result that follows at once branches on the comparison itself.
//
//	r = ml_eq(x, y); b = r; if b != 1 { … }   ⇒   r = (x == y) << 1 + 1; b = r; if x == y { … }
func withoutEqualityCalls(f *cminor.Func) *cminor.Func {
	out := *f
	out.Body = (&equalities{&out, false}).list(f.Body)
	return &out
}

type equalities struct {
	f          *cminor.Func
	ownsPlaces bool
}

// list gives body itself if nothing in it changes.
func (q *equalities) list(body []cminor.Stmt) []cminor.Stmt {
	out := body
	// The variable result holds the boolean of test, whose operands are as they were.
	var test *cminor.Expr
	var result cminor.Var
	for i, s := range body {
		changed := q.inside(s)
		switch s := changed.(type) {
		case *cminor.Call:
			test = nil
			if op, ok := physical[s.Target.Sym]; ok && len(s.Results) == 1 && len(s.Args) == 2 {
				test, result = Apply(op, s.Args...), s.Results[0]
				changed = &cminor.Assign{Var: result, Value: tagged(test)}
			}
		case *cminor.Assign:
			if !isVariable(s.Value, result) {
				test = taggedComparison(s.Value)
			}
			result = s.Var
		case *cminor.If:
			if c := s.Condition; test != nil && c.Op == cminor.Ne && isVariable(c.Args[0], result) && isOne(c.Args[1]) {
				changed = &cminor.If{Condition: test, Then: s.Then, Else: s.Else, Unlikely: s.Unlikely}
			}
			test = nil
		default:
			test = nil
		}
		if test != nil && mentions(test, result) {
			test = nil
		}
		if changed != s {
			if &out[0] == &body[0] {
				out = slices.Clone(body)
			}
			out[i] = changed
			q.relocate(s, changed)
		}
	}
	return out
}

// inside gives s itself if nothing in its parts changes.
func (q *equalities) inside(s cminor.Stmt) cminor.Stmt {
	same := true
	list := func(body []cminor.Stmt) []cminor.Stmt {
		out := q.list(body)
		same = same && (len(body) == 0 || &out[0] == &body[0])
		return out
	}
	switch s := s.(type) {
	case *cminor.If:
		if then, otherwise := list(s.Then), list(s.Else); !same {
			return &cminor.If{Condition: s.Condition, Then: then, Else: otherwise, Unlikely: s.Unlikely}
		}
	case *cminor.Block:
		if body := list(s.Body); !same {
			return &cminor.Block{Label: s.Label, Body: body}
		}
	case *cminor.Loop:
		if body := list(s.Body); !same {
			return &cminor.Loop{Label: s.Label, Body: body}
		}
	case *cminor.Try:
		if body, handler := list(s.Body), list(s.Handler); !same {
			return &cminor.Try{Body: body, Var: s.Var, Handler: handler}
		}
	}
	return s
}

func (q *equalities) relocate(from, to cminor.Stmt) {
	if place, ok := q.f.Places[from]; ok {
		if !q.ownsPlaces {
			q.f.Places, q.ownsPlaces = maps.Clone(q.f.Places), true
		}
		q.f.Places[to] = place
	}
}

func tagged(truth *cminor.Expr) *cminor.Expr {
	return Apply(cminor.Add, Apply(cminor.ShiftLeft, truth, Int(1)), Int(1))
}

// taggedComparison undoes tagged, or gives nil.
func taggedComparison(e *cminor.Expr) *cminor.Expr {
	if e.Op != cminor.Add || !isOne(e.Args[1]) || e.Args[0].Op != cminor.ShiftLeft || !isOne(e.Args[0].Args[1]) || !IsComparison(e.Args[0].Args[0]) {
		return nil
	}
	return e.Args[0].Args[0]
}

func isOne(e *cminor.Expr) bool { return e.Op == cminor.IntConst && e.Int == 1 }

func isVariable(e *cminor.Expr, v cminor.Var) bool { return e.Op == cminor.Local && e.Var == v }

func mentions(e *cminor.Expr, v cminor.Var) bool {
	return isVariable(e, v) || slices.ContainsFunc(e.Args, func(arg *cminor.Expr) bool { return mentions(arg, v) })
}
