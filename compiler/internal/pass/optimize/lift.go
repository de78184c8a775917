package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// maxCarried bounds the free variables of a lifted function that must keep them
// across its own calls, where a closure would be one variable to keep.
const maxCarried = 3

// liftFunctions makes globals of the local functions that need no closure: those
// with no free variable, and those that are only called, which get theirs as arguments.
//
//	let f x = add(x, y) in f(a)   ⇒   F(a, y)      F = fun x, y -> add(x, y)
func liftFunctions(p *program) {
	for _, d := range p.code() {
		l := &lifter{program: p, def: d, census: d.survey(), free: map[*term.Term][]*term.Var{}, lifted: map[*term.Var]*lifted{}}
		term.FreeVars(d.body, l.free)
		before := len(p.functions)
		body := d.body
		if d.isFunction() {
			body.Update(l.term)
		} else {
			body = l.term(body)
		}
		if len(p.functions) > before {
			d.set(body)
		}
	}
}

type lifter struct {
	*program
	def    *def
	census *census
	free   map[*term.Term][]*term.Var
	lifted map[*term.Var]*lifted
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
	case t.Op == term.Apply && l.lifted[t.Args[0].Var] != nil:
		if f := l.lifted[t.Args[0].Var]; len(f.extra) > 0 {
			t.Args = slices.Insert(t.Args, 1+f.arity, term.NewRefs(f.extra)...)
		}
	case t.Op == term.Fun:
		if v := []*term.Var{{}}; len(l.needs(v, []*term.Term{t})) == 0 {
			l.lift(v, []*term.Term{t}, nil)
			return term.NewGlobal(l.lifted[v[0]].name)
		}
	case t.Op == term.LetRec || t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable && t.Args[0].Op == term.Fun:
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
	return t.Update(l.term)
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
		u := l.census.of(v)
		if u.uses != u.calls || len(funs[i].Vars)+len(extra) > maxParams+4 {
			return false
		}
		if len(extra) > maxCarried && u.captures > 0 && l.callsAndReturns(funs[i], group) {
			return false
		}
	}
	return true
}

// callsAndReturns reports whether fun uses its group other than by tail calls.
func (l *lifter) callsAndReturns(fun *term.Term, group []*term.Var) bool {
	uses := 0
	term.Walk(fun, func(t *term.Term) {
		if t.Op == term.Ref && slices.Contains(group, t.Var) {
			uses++
		}
	})
	eachTail(fun.Last(), func(step *term.Term) {
		if step.Op == term.Apply && slices.Contains(group, step.Args[0].Var) {
			uses--
		}
	})
	return uses > 0
}

func (l *lifter) lift(group []*term.Var, funs []*term.Term, extra []*term.Var) {
	for i, v := range group {
		l.lifted[v] = &lifted{name: l.newName(l.def.name), arity: len(funs[i].Vars), extra: extra}
	}
	for i, v := range group {
		// The new def binds the same Vars as the old. Nothing compares variables across defs.
		funs[i].Update(l.term).Vars = slices.Concat(funs[i].Vars, extra)
		l.add(&def{name: l.lifted[v].name, label: v.Name, body: funs[i]})
	}
}
