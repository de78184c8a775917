package calls

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// maxCarried bounds the free variables of a lifted function that must keep them
// across its own calls, where a closure would be one variable to keep.
const maxCarried = 3

// LiftFunctions makes globals of the local functions that need no closure: those
// with no free variable, and those that are only called in full, which get theirs as arguments.
//
//	let f x = add(x, y) in f(a)   ⇒   F(a, y)      F = fun x, y -> add(x, y)
//
// Functions share their arguments only if each reaches all the others, so none
// is given a value that its closure would not have kept alive.
func LiftFunctions(p *program.Program) {
	program.ForEach(p.Code(), func(d *program.Def) {
		c := d.Census()
		if c.Funs == 0 || c.Funs == 1 && d.IsFunction() {
			return
		}
		l := &lifter{
			def: d, census: c, free: map[*term.Term][]*term.Var{}, lifted: map[*term.Var]*lifted{},
			renamed: map[*term.Var]*term.Var{}, returns: recursionsThatReturn(d.Body),
		}
		term.FreeVars(d.Body, l.free)
		if d.IsFunction() {
			d.Body.Update(l.term)
		} else {
			d.Body = l.term(d.Body)
		}
		if len(l.lifted) > 0 || l.split {
			d.Changed()
		}
	})
}

type lifter struct {
	def    *program.Def
	census *analysis.Census
	free   map[*term.Term][]*term.Var
	lifted map[*term.Var]*lifted
	// renamed gives the parameters that stand for free variables, in the function being lifted.
	renamed map[*term.Var]*term.Var
	returns map[*term.Var]bool
	split   bool
}

type lifted struct {
	name  string
	arity int
	extra []*term.Var
}

func (l *lifter) term(t *term.Term) *term.Term {
	switch {
	case t.Op == term.Ref && l.lifted[t.Var] != nil:
		return term.NewGlobal(l.lifted[t.Var].name)
	case t.Op == term.Ref && l.renamed[t.Var] != nil:
		return term.NewRef(l.renamed[t.Var])
	case t.Op == term.Apply && l.lifted[t.Args[0].Var] != nil:
		if f := l.lifted[t.Args[0].Var]; len(f.extra) > 0 {
			t.Args = slices.Insert(t.Args, 1+f.arity, term.NewRefs(f.extra)...)
		}
	case t.Op == term.Fun:
		if v := []*term.Var{{}}; len(l.needs(v, []*term.Term{t})) == 0 {
			l.lift(v, []*term.Term{t}, nil)
			return term.NewGlobal(l.lifted[v[0]].name)
		}
	case t.Op == term.LetRec || analysis.BindsOne(t) && t.Args[0].Op == term.Fun:
		return l.functions(l.splitGroup(t))
	}
	return t.Update(l.term)
}

// functions lifts those that t binds, if it can.
func (l *lifter) functions(t *term.Term) *term.Term {
	funs := t.Args[:len(t.Vars)]
	if extra := l.needs(t.Vars, funs); len(extra) == 0 || l.canPass(t.Vars, funs, extra) {
		l.lift(t.Vars, funs, extra)
		return l.term(t.Last())
	}
	for _, fun := range funs {
		fun.Update(l.term)
	}
	t.Args[len(funs)] = l.term(t.Last())
	return t
}

// splitGroup gives each set of functions that reach each other a LetRec of its own.
func (l *lifter) splitGroup(t *term.Term) *term.Term {
	if len(t.Vars) == 1 {
		return t
	}
	places := make(map[*term.Var]int, len(t.Vars))
	for i, v := range t.Vars {
		places[v] = i
	}
	groups := analysis.Components(len(t.Vars), func(i int, visit func(int)) {
		for _, v := range l.free[t.Args[i]] {
			if next, sibling := places[v]; sibling {
				visit(next)
			}
		}
	})
	l.split = l.split || len(groups) > 1
	body := t.Last()
	for _, group := range slices.Backward(groups) {
		binder := &term.Term{Op: term.LetRec}
		for _, i := range group {
			binder.Vars, binder.Args = append(binder.Vars, t.Vars[i]), append(binder.Args, t.Args[i])
		}
		binder.Args, body = append(binder.Args, body), binder
	}
	return body
}

// needs lists the variables that a group of functions takes from outside.
func (l *lifter) needs(group []*term.Var, funs []*term.Term) []*term.Var {
	var extra []*term.Var
	seen := map[*term.Var]bool{}
	for _, v := range group {
		seen[v] = true
	}
	for _, fun := range funs {
		for _, free := range l.free[fun] {
			vars := []*term.Var{free}
			if f := l.lifted[free]; f != nil {
				vars = f.extra
			}
			for _, v := range vars {
				if !seen[v] {
					seen[v], extra = true, append(extra, v)
				}
			}
		}
	}
	return extra
}

func (l *lifter) canPass(group []*term.Var, funs []*term.Term, extra []*term.Var) bool {
	for i, v := range group {
		u := l.census.Of(v)
		if u.Uses != u.Calls || len(funs[i].Vars)+len(extra) > analysis.MaxParams+4 || len(extra) > maxCarried && l.returns[v] {
			return false
		}
	}
	return true
}

// recursionsThatReturn finds the functions of a LetRec that its functions use other than by a tail call.
func recursionsThatReturn(body *term.Term) map[*term.Var]bool {
	returns, inside := map[*term.Var]bool{}, map[*term.Var]*term.Term{}
	// The term t is in tail position of a function of the LetRec tailOf, unless that is nil.
	var walk func(t, tailOf *term.Term)
	walk = func(t, tailOf *term.Term) {
		parts := t.Args
		switch {
		case t.Op == term.Ref && inside[t.Var] != nil:
			returns[t.Var] = true
		case t.Op == term.Apply && tailOf != nil && inside[t.Args[0].Var] == tailOf:
			parts = parts[1:]
		case t.Op == term.LetRec:
			for _, v := range t.Vars {
				inside[v] = t
			}
			for i := range t.Vars {
				walk(t.Args[i].Last(), t)
			}
			for _, v := range t.Vars {
				delete(inside, v)
			}
			walk(t.Last(), tailOf)
			return
		}
		for i, part := range parts {
			if analysis.InTail(t, i) {
				walk(part, tailOf)
			} else {
				walk(part, nil)
			}
		}
	}
	walk(body, nil)
	return returns
}

func (l *lifter) lift(group []*term.Var, funs []*term.Term, extra []*term.Var) {
	for i, v := range group {
		l.lifted[v] = &lifted{name: l.def.NewName(), arity: len(funs[i].Vars), extra: extra}
	}
	outer := l.renamed
	for i, v := range group {
		params := term.CopyVars(extra)
		l.renamed = make(map[*term.Var]*term.Var, len(extra))
		for k, free := range extra {
			l.renamed[free] = params[k]
		}
		funs[i].Update(l.term).Vars = slices.Concat(funs[i].Vars, params)
		l.def.Add(&program.Def{Name: l.lifted[v].name, Label: v.Name, Body: funs[i]})
	}
	l.renamed = outer
}
