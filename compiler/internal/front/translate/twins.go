package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// A function that is marked [@tail_mod_cons] gets a twin, which stores the result in a hole of
// a block (Bour, Clément and Scherer, "Tail modulo cons", 2021). A block around a call of such
// a function is made first, with its other operands, and the call becomes one of the twin.
//
//	let[@tail_mod_cons] rec f l = … x :: f r …
//	⇒   f      l = … let b = opaque (x :: 0) in f' b 1 r; b …
//	    f' d i l = … let b = x :: 0 in d.(i) <- b; f' b 1 r …
//
// Only the twins see a block while its hole is open. The first is opaque, so that the
// optimiser does not take the filler for the field's value.
type twins struct {
	marked map[*types.Path]*typed.Function
	idents map[*types.Path]*types.Path
	holes  map[typed.Expr]choice
}

// hole is a field that waits for its value.
type hole struct{ block, index atom }

// choice tells whether an expression leads to a call of a twin, and by which of its operands.
type choice struct {
	// insistent says that the call is marked [@tailcall].
	leads, insistent bool
	operand          typed.Expr
	index            int
}

// twinOf gives the name of a function's twin, or nil.
func (t *translator) twinOf(ident *types.Path) *types.Path {
	if t.marked[ident] != nil && t.idents[ident] == nil {
		t.idents[ident] = types.NewIdent(types.ValueName, ident.Name, 0).Define(ident.Value())
	}
	return t.idents[ident]
}

// twinCalled gives the twin of the function that e calls with just its parameters, or nil.
func (t *translator) twinCalled(e typed.Expr) *types.Path {
	call, is := e.(*typed.Apply)
	if !is || call.Hints.TailCall == ast.Unwanted || slices.Contains(call.Args, nil) {
		return nil
	}
	if f, named := call.Func.(*typed.Ident); named && t.marked[f.Path] != nil {
		if arity, _ := functionEnds(t.marked[f.Path]); arity == len(call.Args) {
			return t.twinOf(f.Path)
		}
	}
	return nil
}

// operands gives the fields of the block that e makes, of which some may be nil, and the place of the first.
func operands(e typed.Expr) (fields []typed.Expr, first int) {
	switch e := e.(type) {
	case *typed.Tuple:
		return e.Parts, 0
	case *typed.Tag:
		return []typed.Expr{e.Arg}, 1
	case *typed.Construct:
		if e.Constructor.Owner == nil {
			return e.Args, 1
		}
		return e.Args, 0
	case *typed.Record:
		if _, first = shape.FieldAccess(e.Decl.Fields[0]); !e.Decl.Float {
			return e.Fields, first
		}
	}
	return nil, 0
}

// choose decides what an end does. Of several operands that lead to a twin, [@tailcall] must pick one.
func (t *translator) choose(e end) choice {
	if e.guarded {
		return choice{}
	} else if known, chosen := t.holes[e.Expr]; chosen {
		return known
	} else if t.twinCalled(e.Expr) != nil {
		return choice{leads: true, insistent: e.Expr.(*typed.Apply).Hints.TailCall == ast.Wanted}
	}
	var candidates []choice
	fields, first := operands(e.Expr)
	for i, field := range fields {
		c := choice{operand: field, index: first + i}
		for _, inner := range endsOf(field) {
			way := t.choose(inner)
			c.leads, c.insistent = c.leads || way.leads, c.insistent || way.insistent
		}
		if c.leads {
			candidates = append(candidates, c)
		}
	}
	if slices.ContainsFunc(candidates, func(c choice) bool { return c.insistent }) {
		candidates = slices.DeleteFunc(candidates, func(c choice) bool { return !c.insistent })
	}
	if len(candidates) > 1 {
		panic(diag.Errorf(e.Base().Span, "[@tail_mod_cons]: several arguments of this constructor could become a tail call.").
			WithHint("Mark one call with [@tailcall], or the others with [@tailcall false]."))
	}
	t.holes[e.Expr] = append(candidates, choice{})[0]
	return t.holes[e.Expr]
}

// openBlocks prepares the translation of the marked function itself.
func (t *translator) openBlocks(f *typed.Function) {
	_, ends := functionEnds(f)
	useful := false
	for _, e := range ends {
		c := t.choose(e)
		if useful = useful || c.leads; c.operand != nil {
			t.instead[e.Expr] = func() *term.Term {
				s := t.local()
				block := s.hold(term.NewPrim(prim.Opaque, t.open(e.Expr, c)))
				s.run(t.into(c.operand, hole{block, atom{term.NewInt(int64(c.index))}}))
				return s.around(block.term())
			}
		}
	}
	if !useful {
		t.warnings = append(t.warnings, diag.Warningf(diag.UnusedTailModCons, f.Span, "This function is marked @tail_mod_cons\nbut is never applied in TMC position."))
	}
}

// open makes the block of e, with a filler in the place of the operand that was chosen.
func (t *translator) open(e typed.Expr, c choice) *term.Term {
	t.instead[c.operand] = unit
	code := t.expr(e)
	block := code
	for block.Op == term.Let {
		block = block.Last()
	}
	block.Mutable = true
	return code
}

// twin translates a marked function again, as its twin.
func (t *translator) twin(ident *types.Path) *term.Term {
	f, params, known := t.marked[ident], []*term.Var{{Name: "block"}, {Name: "index"}}, len(t.warnings)
	defer t.enterValue(ident.Name, f)()
	defer t.definingValue(ident.Name, f)()
	_, ends := functionEnds(f)
	t.direct(ends, hole{atom{term.NewRef(params[0])}, atom{term.NewRef(params[1])}})
	expected := t.expected
	t.expected = nil
	code := t.placed(curried(params, t.function(f)), f.Span)
	t.expected, t.warnings = expected, t.warnings[:known]
	for _, e := range ends {
		if call, is := e.Expr.(*typed.Apply); is && !e.guarded && !t.choose(e).leads && call.Hints.TailCall != ast.Unwanted && external.Of(call.Func) == nil {
			t.warnings = append(t.warnings, diag.Warningf(diag.BrokenTailCall, call.Span, "This call is no tail call once it is under a constructor,\n"+
				"since its function is not marked @tail_mod_cons. Mark that, or the call with [@tailcall false]."))
		}
	}
	return withInlining(code, f.Hints.Inline)
}

// into stores the value of e in a hole.
func (t *translator) into(e typed.Expr, h hole) *term.Term {
	t.direct(endsOf(e), h)
	return t.expr(e)
}

// direct has each of the ends store its value in a hole.
func (t *translator) direct(ends []end, h hole) {
	for _, e := range ends {
		t.instead[e.Expr] = func() *term.Term {
			switch c := t.choose(e); {
			case c.operand != nil:
				s := t.local()
				block := s.hold(t.open(e.Expr, c))
				s.run(h.fill(block.term()))
				return s.around(t.into(c.operand, hole{block, atom{term.NewInt(int64(c.index))}}))
			case c.leads:
				args := append([]*term.Term{h.block.term(), h.index.term()}, t.exprs(e.Expr.(*typed.Apply).Args)...)
				return t.call(application{function: t.path(t.twinCalled(e.Expr)).term(), args: args}, e.Base().Span)
			default:
				return h.fill(t.expr(e.Expr))
			}
		}
	}
}

func (h hole) fill(content *term.Term) *term.Term {
	if index, known := h.index.use.IsInt(); known {
		return term.NewIndexed(prim.SetField, int(index), h.block.term(), content)
	}
	return writeSlot(h.block, h.index.term(), content)
}
