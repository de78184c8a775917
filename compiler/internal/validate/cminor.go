package validate

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// cminorReader makes the graph of a function.
type cminorReader struct {
	graph
	wordBytes int64
	pointer   []bool
	labels    map[cminor.Label]point
	handler   point
	// sites lists the calls that may collect. framed is how many roots the root frame has for the next.
	sites  []site
	framed int
}

// function reads f. Cminor has only words, so it takes as pointers those that it is
// given, the variables that are a root somewhere, and those that are set from %hp.
func (r *cminorReader) function(f *cminor.Func, pointers []cminor.Var) {
	r.reset()
	for _, v := range f.Vars {
		r.vars = append(r.vars, variableInfo{name: v.Name})
	}
	r.pointer, r.sites, r.framed = append(r.pointer[:0], make([]bool, len(f.Vars))...), r.sites[:0], 0
	for _, v := range pointers {
		r.pointer[v] = true
	}
	r.statements(f.Body, r.after(0))
	for i, v := range r.vars {
		if v.roots == 0 && !r.pointer[i] {
			r.vars[i].uses = 0
		}
	}
}

func (r *cminorReader) use(p point, exprs ...*cminor.Expr) {
	for _, e := range exprs {
		if e.Op == cminor.Local {
			r.add(&r.vars[e.Var].uses, p)
		}
		r.use(p, e.Args...)
	}
}

// set returns a point after p at which vars are set.
func (r *cminorReader) set(p point, vars ...cminor.Var) point {
	p = r.after(p)
	for _, v := range vars {
		r.add(&r.vars[v].sets, p)
	}
	return p
}

func (r *cminorReader) statements(body []cminor.Stmt, p point) point {
	for _, s := range body {
		p = r.statement(s, p)
	}
	return p
}

// statement reads s, which starts at p, and returns where it ends.
func (r *cminorReader) statement(s cminor.Stmt, p point) point {
	switch s := s.(type) {
	case *cminor.Assign:
		r.use(p, s.Value)
		r.pointer[s.Var] = r.pointer[s.Var] || isNewBlock(s.Value)
		return r.set(p, s.Var)
	case *cminor.SetShared:
		r.use(p, s.Value)
		return p
	case *cminor.Store:
		r.use(p, s.Address, s.Value)
		if s.Address.Op == cminor.StackData && s.Address.Int == r.wordBytes {
			r.framed = int(s.Value.Int)
		}
		return p
	case *cminor.Call:
		return r.call(s, p)
	case *cminor.If:
		r.use(p, s.Condition)
		end := r.after(r.statements(s.Then, p))
		r.edge(r.statements(s.Else, p), end)
		return end
	case *cminor.Block:
		end := r.after(0)
		r.labels[s.Label] = end
		r.edge(r.statements(s.Body, p), end)
		return end
	case *cminor.Try:
		outer, raised := r.handler, r.set(0, s.Var)
		r.handler = raised
		end := r.after(r.statements(s.Body, p))
		r.handler = outer
		r.edge(r.statements(s.Handler, raised), end)
		return end
	default:
		r.departure(s, p)
		return 0
	}
}

// departure reads a statement after which control does not go on.
func (r *cminorReader) departure(s cminor.Stmt, p point) {
	switch s := s.(type) {
	case *cminor.Loop:
		start := r.after(p)
		r.labels[s.Label] = start
		r.edge(r.statements(s.Body, start), start)
	case *cminor.Exit:
		r.edge(p, r.labels[s.Label])
	case *cminor.Switch:
		r.use(p, s.Value)
		r.edge(p, r.labels[s.Default])
		for _, c := range s.Cases {
			r.edge(p, r.labels[c.Label])
		}
	case *cminor.TailCall:
		r.use(p, s.Target)
		r.use(p, s.Args...)
		if effectsOf(s.Target)&prim.Allocates != 0 {
			r.sites = append(r.sites, newSite(s.Target.Sym, 0))
		}
	case *cminor.Return:
		r.use(p, s.Values...)
	case *cminor.Raise:
		r.use(p, s.Value)
		r.edge(p, r.handler)
	}
}

func (r *cminorReader) call(s *cminor.Call, p point) point {
	r.use(p, s.Target)
	r.use(p, s.Args...)
	if effects := effectsOf(s.Target); effects&prim.Allocates != 0 {
		r.sites, r.framed = append(r.sites, newSite(s.Target.Sym, len(s.Roots)+r.framed)), 0
		p = r.collection(p, r.handler)
		for _, v := range s.Roots {
			r.add(&r.vars[v].roots, p)
		}
	} else if effects&prim.Raises != 0 {
		r.edge(p, r.handler)
	}
	return r.set(p, s.Results...)
}

func effectsOf(callee *cminor.Expr) prim.Effects {
	if callee.Sym == layout.RememberedFullSymbol || callee.Sym == layout.SetFieldSymbol || callee.Sym == layout.DivModSymbol {
		return 0
	}
	if p, ok := prim.ByName(layout.PrimitiveName(callee.Sym)); ok {
		return p.Effects()
	}
	return prim.Allocates | prim.Raises
}

func isNewBlock(e *cminor.Expr) bool {
	if e.Op == cminor.Add {
		e = e.Args[0]
	}
	return e.Op == cminor.Shared && e.Register == cminor.HeapPointer
}
