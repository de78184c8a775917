package matching

import (
	"slices"

	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// emitter turns the graph into a term. A part of the subject is read where it is first
// needed, and is held in all the nodes that only this one leads to.
type emitter struct {
	host Host
	// reads are those that the nodes now being emitted have made, the outermost first.
	reads []read
}

type read struct {
	// at is nil for the variable of a pattern.
	at       *place
	variable *term.Var
	value    *term.Term
}

func emit(b *builder, root *node) *term.Term {
	root = b.tighten(root)
	share(reachable(b, root), b.host)
	return (&emitter{host: b.host}).node(root)
}

func (e *emitter) node(n *node) *term.Term {
	outer := len(e.reads)
	t := e.step(n)
	for _, shared := range n.shared {
		t = term.NewJoin(shared.label, t, shared.params, e.node(shared))
	}
	for _, r := range slices.Backward(e.reads[outer:]) {
		if t = term.NewLet(r.variable, r.value, t); r.at != nil {
			r.at.held = nil
		}
	}
	e.reads = e.reads[:outer]
	return t
}

func (e *emitter) arms(n *node) []*term.Term {
	arms := make([]*term.Term, len(n.next))
	for i, next := range n.next {
		if next.uses > 1 {
			arms[i] = term.NewJump(next.label, term.NewRefs(next.params)...)
		} else {
			arms[i] = e.node(next)
		}
	}
	return arms
}

func (e *emitter) step(n *node) *term.Term {
	switch n.form {
	case let:
		e.bind(n.bindings)
		return e.arms(n)[0]
	case fetch:
		for _, at := range n.places {
			e.hold(at)
		}
		return e.arms(n)[0]
	case guard:
		arms := e.arms(n)
		return term.NewIf(n.code, arms[0], arms[1])
	case below:
		subject := term.NewRef(e.hold(n.test.at))
		arms := e.arms(n)
		// The bound may be one more than the greatest int, and one less than it may be below the least.
		if bound := n.keys[0].Bits; bound > 0 {
			return term.NewIf(term.NewPrim(prim.Le, subject, term.NewInt(bound-1)), arms[0], arms[1])
		}
		return term.NewIf(term.NewPrim(prim.Lt, subject, term.NewConst(n.keys[0])), arms[0], arms[1])
	case branch:
		return e.branch(n)
	default:
		return n.code
	}
}

func (e *emitter) bind(b *binding) {
	if b != nil {
		e.bind(b.rest)
		value := e.value(b.at)
		e.reads = append(e.reads, read{variable: b.variable, value: value})
	}
}

// hold returns a variable that has the value at a place.
func (e *emitter) hold(at *place) *term.Var {
	if at.held == nil {
		value := e.value(at)
		at.held = &term.Var{}
		e.reads = append(e.reads, read{at, at.held, value})
	}
	return at.held
}

func (e *emitter) value(at *place) *term.Term {
	switch {
	case at.held != nil:
		return term.NewRef(at.held)
	case at.parts != nil:
		tuple := term.NewBlock(0)
		for _, part := range at.parts {
			tuple.Args = append(tuple.Args, e.value(part))
		}
		return tuple
	}
	whole := e.hold(at.parent)
	switch s := at.step; {
	case s.same:
		return term.NewRef(whole)
	case s.parses:
		return term.NewApply(term.NewGlobal(naming.FormatTree), term.NewRef(whole))
	case s.read == prim.Invalid:
		return e.host.Force(whole)
	case s.read == prim.ArrayUnsafeGet:
		return term.NewIndexed(s.read, s.n, term.NewRef(whole), term.NewInt(int64(s.index)))
	default:
		return term.NewIndexed(s.read, s.n, term.NewRef(whole))
	}
}

func (e *emitter) branch(n *node) *term.Term {
	at := n.test.at
	if _, forces := n.test.pattern.(*typed.LazyPattern); forces {
		if at.children == nil {
			at.children = map[step]*place{}
		}
		if at.children[step{}] == nil {
			at.children[step{}] = &place{parent: at}
		}
		e.hold(at.children[step{}])
		return e.arms(n)[0]
	}
	subject := term.NewRef(e.hold(at))
	arms := e.arms(n)
	switch p := n.test.pattern.(type) {
	case *typed.ConstructPattern:
		return e.onConstructor(n, p, subject, arms)
	case *typed.TagPattern:
		return e.onTag(n, p, subject.Var, arms)
	case *typed.ArrayPattern:
		return onInt(term.NewIndexed(prim.ArrayLength, int(shape.ArrayKind(p.Type)), subject), n.keys, arms, term.Unbounded)
	}
	switch n.keys[0].Kind {
	case prim.IntConst:
		return onInt(subject, n.keys, arms, span(n.test.pattern))
	case prim.StringConst:
		return e.onString(subject.Var, n.keys, arms)
	default:
		return chain(subject, n.keys, arms)
	}
}

func (e *emitter) onConstructor(n *node, p *typed.ConstructPattern, subject *term.Term, arms []*term.Term) *term.Term {
	switch {
	case p.Constructor.Owner == nil:
		if len(p.Args) > 0 {
			subject = term.NewIndexed(prim.Field, 0, subject)
		}
		return term.NewIf(term.NewPrim(prim.Eq, subject, e.host.Extension(p.Constructor)), arms[0], arms[1])
	case isBool(n) && n.keys[0].Bits == 0:
		return term.NewIf(subject, arms[1], arms[0])
	case isBool(n):
		return term.NewIf(subject, arms[0], arms[1])
	}
	cases := &term.Cases{}
	for _, k := range n.keys {
		cases.Tags = append(cases.Tags, int(k.Bits))
	}
	return &term.Term{Op: term.Match, Type: e.host.DataType(p.Constructor.Owner), Cases: cases, Args: append([]*term.Term{subject}, arms...)}
}

func onInt(subject *term.Term, keys []prim.Const, arms []*term.Term, span int) *term.Term {
	if len(keys) == 1 {
		return term.NewIf(term.NewPrim(prim.Eq, subject, term.NewConst(keys[0])), arms[0], arms[1])
	}
	cases := &term.Cases{IntRange: span}
	for _, k := range keys {
		cases.Ints = append(cases.Ints, k.Bits)
	}
	return &term.Term{Op: term.Switch, Cases: cases, Args: append([]*term.Term{subject}, arms...)}
}

// chain compares the subject with each literal in turn.
func chain(subject *term.Term, keys []prim.Const, arms []*term.Term) *term.Term {
	t := arms[len(keys)]
	for i, k := range slices.Backward(keys) {
		t = term.NewIf(shape.Comparison(prim.Equal, shape.ConstClass(k), 0, subject, term.NewConst(k)), arms[i], t)
	}
	return t
}
