package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

func (t *translator) expr(e typed.Expr) *term.Term {
	if other := t.instead[e]; other != nil {
		delete(t.instead, e)
		return other()
	}
	return t.placed(t.form(e), e.Base().Span)
}

func (t *translator) exprs(es []typed.Expr) []*term.Term {
	terms := make([]*term.Term, len(es))
	for i, e := range es {
		terms[i] = t.expr(e)
	}
	return terms
}

func (t *translator) form(e typed.Expr) *term.Term {
	switch e := e.(type) {
	case *typed.Ident:
		if x, is := t.primitiveOf(e); is {
			return t.primitiveValue(x)
		}
		return t.identifier(e)
	case *typed.Const:
		return t.literal(e)
	case *typed.Let, *typed.Sequence, *typed.LetItem:
		return t.statements(e)
	case *typed.Function:
		if e.Hints.TailModCons {
			t.openBlocks(e)
		}
		return withInlining(t.function(e), e.Hints.Inline)
	case *typed.Apply:
		return t.apply(e)
	case *typed.Match:
		return t.match(e)
	case *typed.Try:
		return t.handle(t.expr(e.Body), e.Handlers, e.Span)
	case *typed.Tuple:
		return t.rightToLeft(term.NewBlock(0, t.exprs(e.Parts)...), e.Span)
	case *typed.Construct:
		if k := e.Constructor; k.Inline != nil || k.Owner != nil && k.Owner.Unboxed {
			return t.expr(e.Args[0])
		}
		return t.rightToLeft(t.construct(e.Constructor, t.exprs(e.Args)), e.Span)
	case *typed.Tag:
		if e.Arg == nil {
			return term.NewInt(types.Hash(e.Name))
		}
		return term.NewBlock(0, term.NewInt(types.Hash(e.Name)), t.expr(e.Arg))
	case *typed.Pack:
		s := t.local()
		return s.around(t.module(s, e.Module, "").term())
	case *typed.Record:
		return t.record(e)
	case *typed.GetField:
		return getField(e.Field, t.expr(e.Record))
	case *typed.SetField:
		_, place := shape.FieldAccess(e.Field)
		write := shape.Store(e.Value.Base().Type)
		if e.Field.Owner.Float {
			write = prim.SetFloatField
		}
		return t.rightToLeft(term.NewIndexed(write, place, t.expr(e.Record), t.expr(e.Value)), e.Span)
	case *typed.Array:
		return t.rightToLeft(term.NewIndexed(prim.MakeArray, int(shape.ArrayKind(e.Type)), t.exprs(e.Elements)...), e.Span)
	case *typed.If:
		if e.Else == nil {
			return term.NewIf(t.expr(e.Cond), t.expr(e.Then), term.NewInt(0))
		}
		return term.NewIf(t.expr(e.Cond), t.expr(e.Then), t.expr(e.Else))
	case *typed.While:
		label := t.Label()
		return term.NewLoop(label, nil, nil, term.NewIf(t.expr(e.Cond), term.NewSeq(t.expr(e.Body), term.NewJump(label)), term.NewInt(0)))
	case *typed.For:
		return t.counted(e)
	case *typed.Assert:
		failure := t.raiseAt("Assert_failure", e.Span)
		if e.Absurd {
			return failure
		}
		return term.NewIf(t.expr(e.Cond), term.NewInt(0), failure)
	case *typed.Lazy:
		if immediatelyKnown(e.Body) {
			return term.NewIndexed(prim.MakeLazy, layout.ForwardTag, t.expr(e.Body))
		}
		return term.NewIndexed(prim.MakeLazy, layout.LazyTag, t.placed(term.NewFun(term.NewVars(1), t.expr(e.Body)), e.Span))
	case *typed.Unreachable:
		return t.raiseAt("Match_failure", e.Span)
	default:
		return t.objectForm(e)
	}
}

// statements translates a chain of definitions and effects, which may be very long, in a loop.
func (t *translator) statements(e typed.Expr) *term.Term {
	s := t.local()
	for {
		switch step := e.(type) {
		case *typed.Let:
			t.bindings(s, step.Rec, step.Bindings)
			e = step.Body
		case *typed.Sequence:
			s.drop(step.First)
			e = step.Second
		case *typed.LetItem:
			t.item(s, step.Item, "")
			e = step.Body
		default:
			return s.around(t.expr(e))
		}
	}
}

func (t *translator) construct(c *types.Constructor, args []*term.Term) *term.Term {
	switch {
	case c.Owner == nil && len(args) == 0:
		return t.Extension(c)
	case c.Owner == nil:
		return term.NewBlock(0, append([]*term.Term{t.Extension(c)}, args...)...)
	}
	if self := types.Representation(c.Owner.Self); self.Is(types.Bool) || self.Is(types.Unit) {
		return term.NewInt(int64(c.Index))
	}
	return term.NewConstruct(t.DataType(c.Owner), c.Index, args...)
}

func getField(f *types.Field, record *term.Term) *term.Term {
	if f.Owner.Unboxed {
		return record
	}
	read, place := shape.FieldAccess(f)
	return term.NewIndexed(read, place, record)
}

// record evaluates the original first, and reads each field that it keeps in that field's
// turn. A block with a mutable field is marked, so that it is never shared or made static.
func (t *translator) record(e *typed.Record) *term.Term {
	s := t.local()
	var old atom
	if e.With != nil {
		old = s.hold(t.expr(e.With))
	}
	fields := make([]*term.Term, len(e.Fields))
	for i, field := range e.Fields {
		if field == nil {
			fields[i] = getField(e.Decl.Fields[i], old.term())
		} else {
			fields[i] = t.expr(field)
		}
	}
	if e.Decl.Unboxed {
		return s.around(fields[0])
	}
	if e.Decl.Float {
		return s.around(t.rightToLeft(term.NewPrim(prim.MakeFloats, fields...), e.Span))
	}
	block := term.NewBlock(0, fields...)
	if e.Decl.Inline != nil {
		block = t.construct(e.Decl.Inline, fields)
	}
	block.Mutable = slices.ContainsFunc(e.Decl.Fields, func(f *types.Field) bool { return f.Mutable })
	return s.around(t.rightToLeft(block, e.Span))
}

// counted tests for the last round after the body, so that the counter never overflows.
func (t *translator) counted(e *typed.For) *term.Term {
	within, next := prim.Le, prim.Add
	if e.Down {
		within, next = prim.Ge, prim.Sub
	}
	s, label := t.local(), t.Label()
	from := s.hold(t.expr(e.From))
	to := s.hold(t.expr(e.To))
	i := &term.Var{}
	if e.Var != nil {
		i = t.declare(e.Var)
	}
	again := term.NewJump(label, term.NewPrim(next, term.NewRef(i), term.NewInt(1)))
	round := term.NewSeq(t.expr(e.Body), term.NewIf(term.NewPrim(prim.Ne, term.NewRef(i), to.term()), again, term.NewInt(0)))
	loop := term.NewLoop(label, []*term.Var{i}, []*term.Term{from.term()}, round)
	return s.around(term.NewIf(term.NewPrim(within, from.term(), to.term()), loop, term.NewInt(0)))
}

// raiseAt raises a predefined exception whose argument is a place.
func (t *translator) raiseAt(exception string, at diag.Span) *term.Term {
	return t.placed(term.NewPrim(prim.Raise, term.NewBlock(0, predefined(exception), placeOf(at))), at)
}

// placeOf gives a file, a line and a column.
func placeOf(at diag.Span) *term.Term {
	p := at.Position()
	return term.NewBlock(0, term.NewString(p.Path), term.NewInt(int64(p.Line)), term.NewInt(int64(p.Column)))
}

// immediatelyKnown reports whether lazy e counts as forced from the start, as in
// OCaml. To evaluate such an e has no effect.
func immediatelyKnown(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.Const, *typed.Function, *typed.Ident:
		return true
	case *typed.Construct:
		return len(e.Args) == 0
	case *typed.Tag:
		return e.Arg == nil
	default:
		return false
	}
}

// Force evaluates the lazy value that v holds. That is always a block, since no
// collector replaces a forced one by its content.
func (t *translator) Force(v *term.Var) *term.Term {
	forced := term.NewPrim(prim.Eq, term.NewPrim(prim.Tag, term.NewRef(v)), term.NewInt(layout.ForwardTag))
	return term.NewIf(forced, term.NewIndexed(prim.MutableField, 0, term.NewRef(v)), term.NewApply(term.NewGlobal(naming.Force), term.NewRef(v)))
}
