package monadic

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Box boxes each raw number that goes where another kind is wanted, and so gives
// Mon. A box means the identity, so substituting the new variables gives the input.
//
//	apply(f, float_add(x, y))   ⇒   let b = box[float](float_add(x, y)) in apply(f, b)
//
// A box is made just before the step that takes it, so it passes only atoms. A tail
// call stays one on Unbox's condition that its results are wanted as they come.
func Box(u *term.Unit) *term.Unit { return box(u, false) }

// With inOrder set, a box passes no primitive: those to its left get names.
func box(u *term.Unit, inOrder bool) *term.Unit {
	b := &boxer{inOrder: inOrder, funcs: make(map[string]*term.Func, len(u.Funcs)), labels: map[int][]*term.Var{}}
	for _, f := range u.Funcs {
		b.funcs[f.Name] = f
	}
	return u.MapFuncs(func(f *term.Func) *term.Func {
		out := *f
		out.Body = b.term(f.Body, f.Results)
		return &out
	})
}

type boxer struct {
	inOrder bool
	funcs   map[string]*term.Func
	labels  map[int][]*term.Var
}

// term boxes in t, whose results are wanted in those kinds, or dropped if there are none.
func (b *boxer) term(t *term.Term, want []prim.Kind) *term.Term {
	if t.Op == term.Join || t.Op == term.Loop {
		b.labels[t.Label()] = t.Vars
	}
	var boxes binders
	out := b.operands(t, want, &boxes)
	for i := firstPart(t); i < len(t.Args); i++ {
		if t.Op == term.Let && i == 0 {
			out = t.With(out, i, b.term(t.Args[i], kindsOf(t.Vars)))
		} else {
			out = t.With(out, i, b.term(t.Args[i], want))
		}
	}
	if !hasParts(t) {
		out = b.results(out, want, &boxes)
	}
	return boxes.around(flat(out))
}

func kindsOf(vars []*term.Var) []prim.Kind {
	kinds := make([]prim.Kind, len(vars))
	for i, v := range vars {
		kinds[i] = v.Kind
	}
	return kinds
}

// operands boxes those operands of t, and of the atoms in it, that need it.
func (b *boxer) operands(t *term.Term, results []prim.Kind, boxes *binders) *term.Term {
	out := t
	for i, operand := range t.Args[:firstPart(t)] {
		before := len(*boxes)
		operand = b.operands(operand, nil, boxes)
		if have := mon.KindOf(operand); have.Raw() && have != b.wanted(t, i, results) {
			operand = boxes.name(boxed(operand).At(cmp.Or(operand.Pos, t.Pos)))
		}
		if out = t.With(out, i, operand); b.inOrder && len(*boxes) > before {
			var names binders
			for j, left := range out.Args[:i] {
				if left.Op == term.Prim && !canWait(left) {
					out = t.With(out, j, names.name(left))
				}
			}
			*boxes = slices.Insert(*boxes, before, names...)
		}
	}
	return out
}

// wanted returns the kind in which t takes its operand i.
func (b *boxer) wanted(t *term.Term, i int, results []prim.Kind) prim.Kind {
	switch {
	case t.Op == term.Prim:
		return t.Prim.OperandKind(t.Imm(), i)
	case t.Op == term.Call:
		return b.funcs[t.Sym].Params[i].Kind
	case t.Op == term.Jump || t.Op == term.Loop:
		return b.labels[t.Label()][i].Kind
	case t.Op == term.Assign:
		return t.Var.Kind
	case t.Op == term.Values && i < len(results):
		return results[i]
	default:
		return prim.Value
	}
}

// results boxes those results of a step that are raw and not wanted so.
func (b *boxer) results(step *term.Term, want []prim.Kind, boxes *binders) *term.Term {
	have := []prim.Kind{mon.KindOf(step)}
	if step.Op == term.Call {
		have = b.funcs[step.Sym].Results
	}
	mismatch := false
	for i := 0; i < len(have) && len(have) == len(want); i++ {
		mismatch = mismatch || have[i].Raw() && have[i] != want[i]
	}
	if !mismatch {
		return step
	}
	if mon.IsAtom(step) && !b.inOrder || mon.IsExpression(step) {
		return boxed(step).At(step.Pos)
	}
	vars := term.NewVars(len(have))
	for i, v := range vars {
		v.Kind = have[i]
	}
	*boxes = append(*boxes, &term.Term{Op: term.Let, Vars: vars, Args: []*term.Term{step, nil}})
	if len(vars) == 1 {
		return boxed(term.NewRef(vars[0])).At(step.Pos)
	}
	return b.operands(&term.Term{Op: term.Values, Args: term.NewRefs(vars), Pos: step.Pos}, want, boxes)
}

func boxed(atom *term.Term) *term.Term { return term.NewIndexed(prim.Box, int(mon.KindOf(atom)), atom) }
