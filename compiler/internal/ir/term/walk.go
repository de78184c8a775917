package term

import "rules_ml/compiler/internal/ir/prim"

// Walk calls visit on t and everything in it, parents first.
func Walk(t *Term, visit func(*Term)) {
	for t != nil {
		visit(t)
		if len(t.Args) == 0 {
			return
		}
		for _, arg := range t.Args[:len(t.Args)-1] {
			Walk(arg, visit)
		}
		t = t.Last()
	}
}

// Walk calls visit on every node of u.
func (u *Unit) Walk(visit func(*Term)) {
	for _, d := range u.Defs {
		Walk(d.Body, visit)
	}
	Walk(u.Main, visit)
	for _, f := range u.Funcs {
		Walk(f.Body, visit)
	}
}

// Map returns a copy of t's node with f applied to each of its Args, in order.
func (t *Term) Map(f func(*Term) *Term) *Term {
	c := t.Shallow()
	for i, arg := range t.Args {
		c.Args[i] = f(arg)
	}
	return c
}

// Update replaces each of t's Args by its image under f, in order, and returns t.
func (t *Term) Update(f func(*Term) *Term) *Term {
	for i, arg := range t.Args {
		t.Args[i] = f(arg)
	}
	return t
}

// MapDefs returns a copy of u with f applied to Main and to the body of each Def.
func (u *Unit) MapDefs(f func(*Term) *Term) *Unit {
	c := *u
	c.Defs = make([]*Def, len(u.Defs))
	for i, d := range u.Defs {
		def := *d
		def.Body = f(d.Body)
		c.Defs[i] = &def
	}
	if u.Main != nil {
		c.Main = f(u.Main)
	}
	return &c
}

// MapFuncs returns a copy of u with each Func replaced by its image under f.
func (u *Unit) MapFuncs(f func(*Func) *Func) *Unit {
	c := *u
	c.Funcs = make([]*Func, len(u.Funcs))
	for i, fn := range u.Funcs {
		c.Funcs[i] = f(fn)
	}
	return &c
}

// IsInt reports whether t is an immediate literal, and gives its value.
func (t *Term) IsInt() (int64, bool) {
	return t.Const.Bits, t.Op == Const && t.Const.Kind == prim.IntConst
}

// IsPrim reports whether t applies p.
func (t *Term) IsPrim(p prim.Prim) bool { return t.Op == Prim && t.Prim == p }

// Effects returns what the primitive that t applies may do, given its operands.
func (t *Term) Effects() prim.Effects {
	if len(t.Args) > 0 && t.Last().Op == Const {
		return t.Prim.EffectsWith(t.Last().Const)
	}
	return t.Prim.Effects()
}

// Arity returns how many arguments a closure of f takes.
func (f *Func) Arity() int {
	if f.HasClosure {
		return len(f.Params) - 1
	}
	return len(f.Params)
}
