package validate

import (
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Roots checks that the Fminor unit after is the Mon unit before; that each variable
// of kind Value that is live across a node that may collect is among its roots; and that no other is.
func Roots(before, after *term.Unit) error {
	if err := unchanged(before, after); err != nil {
		return err
	}
	r := &rootReader{}
	for _, f := range after.Funcs {
		r.reset()
		r.numbers, r.labels = map[*term.Var]int32{}, map[int]point{}
		r.term(f.Body, r.bind(f.Params, r.after(0)))
		if err := r.check(true); err != nil {
			return inFunction(f.Name, err)
		}
	}
	return nil
}

// rootReader makes the graph of a Func.
type rootReader struct {
	graph
	numbers map[*term.Var]int32
	labels  map[int]point
	handler point
}

// bind declares vars, which are set at p, and returns p.
func (r *rootReader) bind(vars []*term.Var, p point) point {
	for _, v := range vars {
		if v.Kind == prim.Value {
			r.numbers[v] = int32(len(r.vars))
			r.vars = append(r.vars, variableInfo{name: v.Name})
			r.add(&r.vars[len(r.vars)-1].sets, p)
		}
	}
	return p
}

func (r *rootReader) use(atoms []*term.Term, p point) {
	for _, t := range atoms {
		if t.Op == term.Ref && t.Var.Kind == prim.Value {
			r.add(&r.vars[r.numbers[t.Var]].uses, p)
		}
		r.use(t.Args, p)
	}
}

func (r *rootReader) collect(t *term.Term, p point) point {
	p = r.collection(p, r.handler)
	for _, v := range t.Roots {
		r.add(&r.vars[r.numbers[v]].roots, p)
	}
	return p
}

// term reads t, which starts at p, and returns where it ends.
func (r *rootReader) term(t *term.Term, p point) point {
	switch t.Op {
	case term.Let:
		return r.term(t.Last(), r.bind(t.Vars, r.after(r.term(t.Args[0], p))))
	case term.LetRec:
		p = r.bind(t.Vars, r.after(r.collect(t, p)))
		r.use(t.Args[:len(t.Vars)], p)
		return r.term(t.Last(), p)
	case term.If, term.Switch:
		r.use(t.Args[:1], p)
		end := r.after(0)
		for _, arm := range t.Args[1:] {
			r.edge(r.term(arm, p), end)
		}
		return end
	case term.Join:
		r.labels[t.Label()] = r.bind(t.Vars, r.after(0))
		end := r.after(r.term(t.Args[0], p))
		r.edge(r.term(t.Last(), r.labels[t.Label()]), end)
		return end
	case term.Loop:
		r.use(t.Args[:len(t.Vars)], p)
		r.labels[t.Label()] = r.bind(t.Vars, r.after(p))
		return r.term(t.Last(), r.labels[t.Label()])
	case term.Jump:
		r.use(t.Args, p)
		r.edge(p, r.labels[t.Label()])
		return 0
	case term.Try:
		return r.try(t, p)
	default:
		return r.operation(t, p)
	}
}

// try lets a pass suppose that any body raises at once, and any handler too.
func (r *rootReader) try(t *term.Term, p point) point {
	outer, raised := r.handler, r.after(0)
	r.maybeEdge(p, raised)
	r.maybeEdge(raised, outer)
	r.handler = raised
	end := r.after(r.term(t.Args[0], p))
	r.handler = outer
	r.edge(r.term(t.Last(), r.bind(t.Vars, r.after(raised))), end)
	return end
}

func (r *rootReader) operation(t *term.Term, p point) point {
	if fminor.Allocates(t) {
		p = r.collect(t, p)
	}
	if t.Op == term.Ref {
		r.use([]*term.Term{t}, p)
	}
	r.use(t.Args, p)
	switch {
	case fminor.Calls(t):
		return r.collect(t, p)
	case t.Op == term.Assign && t.Var.Kind == prim.Value:
		p = r.after(p)
		r.add(&r.vars[r.numbers[t.Var]].sets, p)
	case t.IsPrim(prim.Raise):
		r.edge(p, r.handler)
		return 0
	case t.Op == term.Prim && t.Effects()&prim.Raises != 0:
		r.edge(p, r.handler)
	case t.Op == term.Prim && t.Prim.Has(prim.Raises):
		r.maybeEdge(p, r.handler)
	}
	return p
}
