// Package monadic names every intermediate result, from Fml to Mon, so that the
// next pass can speak of what is live (Dargaye, section 6.3).
//
//	block(call f(x), add(y, 1))   ⇒   let r = call f(x) in block(r, add(y, 1))
//
// It also settles how each variable is held, and so where floats and boxed
// integers are boxed: each box is an allocation that the roots must know of.
package monadic

import (
	"slices"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Run puts u in monadic form.
func Run(u *term.Unit) *term.Unit {
	k := inferKinds(u)
	return u.MapFuncs(func(f *term.Func) *term.Func {
		n := &normaliser{kinds: k, renamed: map[*term.Var]*term.Var{}, labels: map[int][]prim.Kind{}}
		term.Walk(f.Body, func(t *term.Term) {
			if t.Op == term.Join || t.Op == term.Loop {
				n.lastLabel = max(n.lastLabel, t.Label())
			}
		})
		out := *f
		out.Params, out.Results = n.bind(f.Params), k.resultKinds(f.Name)
		out.Body = relievePressure(n.body(f.Body, out.Results))
		return &out
	})
}

func (k *kinds) resultKinds(name string) []prim.Kind { return placeKinds(k.results[name]) }

func placeKinds(places []*place) []prim.Kind {
	kinds := make([]prim.Kind, len(places))
	for i, p := range places {
		kinds[i] = p.kind()
	}
	return kinds
}

func varKinds(vars []*term.Var) []prim.Kind {
	kinds := make([]prim.Kind, len(vars))
	for i, v := range vars {
		kinds[i] = v.Kind
	}
	return kinds
}

type normaliser struct {
	kinds     *kinds
	renamed   map[*term.Var]*term.Var
	labels    map[int][]prim.Kind
	lastLabel int
	// pending are the binders that wait for the term being built as their body.
	pending []*term.Term
}

func (n *normaliser) bind(vars []*term.Var) []*term.Var {
	copies := term.CopyVars(vars)
	for i, v := range vars {
		copies[i].Kind = n.kinds.place(v).kind()
		n.renamed[v] = copies[i]
	}
	return copies
}

func (n *normaliser) emit(vars []*term.Var, bound *term.Term) {
	n.pending = append(n.pending, &term.Term{Op: term.Let, Vars: vars, Args: []*term.Term{bound, nil}})
}

// name binds t to a new variable.
func (n *normaliser) name(t *term.Term, kind prim.Kind) *term.Term {
	v := &term.Var{Kind: kind}
	n.emit([]*term.Var{v}, t)
	return term.NewRef(v)
}

// scoped wraps what build returns in the binders that it emits.
func (n *normaliser) scoped(build func() *term.Term) *term.Term {
	outer := len(n.pending)
	t := build()
	for _, binder := range slices.Backward(n.pending[outer:]) {
		binder.Args[len(binder.Args)-1], t = t, binder
	}
	n.pending = n.pending[:outer]
	return t
}

// body normalises t as a whole term whose results have the kinds want. If want
// is empty, they are dropped.
func (n *normaliser) body(t *term.Term, want []prim.Kind) *term.Term {
	return n.scoped(func() *term.Term { return n.term(t, want) })
}

// binders emits the binders with which t starts, and returns the rest.
func (n *normaliser) binders(t *term.Term) *term.Term {
	for ; t.Op == term.Let || t.Op == term.LetRec; t = t.Last() {
		vars := n.bind(t.Vars)
		if t.Op == term.Let {
			n.emit(vars, n.term(t.Args[0], varKinds(vars)))
			continue
		}
		group := &term.Term{Op: term.LetRec, Vars: vars, Args: make([]*term.Term, len(t.Args))}
		for i, closure := range t.Args[:len(vars)] {
			group.Args[i] = n.operation(closure)
		}
		n.pending = append(n.pending, group)
	}
	return t
}

// term emits t's binders, and returns a last step that is no binder.
func (n *normaliser) term(t *term.Term, want []prim.Kind) *term.Term {
	t = n.binders(t)
	out := t.Shallow()
	switch t.Op {
	case term.If:
		return n.branch(t.Args[0], n.lazily(t.Args[1], want), n.lazily(t.Args[2], want))
	case term.Switch:
		out.Args[0] = n.operands(t.Args[:1], nil)[0]
		for i := 1; i < len(t.Args); i++ {
			out.Args[i] = n.body(t.Args[i], want)
		}
	case term.Join, term.Try:
		out.Vars = n.bind(t.Vars)
		if t.Op == term.Join {
			n.labels[t.Label()] = varKinds(out.Vars)
		}
		out.Args[0], out.Args[1] = n.body(t.Args[0], want), n.body(t.Args[1], want)
	case term.Loop:
		out.Vars = n.bind(t.Vars)
		n.labels[t.Label()] = varKinds(out.Vars)
		out.Args = n.operands(t.Args[:len(t.Vars)], n.labels[t.Label()])
		out.Args = append(out.Args, n.body(t.Last(), want))
	case term.Jump:
		out.Args = n.operands(t.Args, n.labels[t.Label()])
	case term.Values:
		out.Args = n.operands(t.Args, want)
	default:
		return n.deliver(n.operation(t), want)
	}
	return out
}

// deliver boxes those results of a step that are raw and not wanted so.
func (n *normaliser) deliver(step *term.Term, want []prim.Kind) *term.Term {
	have := n.resultsOf(step)
	if len(want) != len(have) {
		return step
	}
	mismatch := false
	for i, kind := range have {
		mismatch = mismatch || kind.Raw() && kind != want[i]
	}
	if !mismatch {
		return step
	}
	if len(have) == 1 {
		if !mon.IsAtom(step) {
			step = n.name(step, have[0])
		}
		return box(step)
	}
	vars := term.NewVars(len(have))
	n.emit(vars, step)
	results := term.NewRefs(vars)
	for i, v := range vars {
		v.Kind = have[i]
		results[i] = n.convert(results[i], want[i])
	}
	return &term.Term{Op: term.Values, Args: results}
}

func (n *normaliser) resultsOf(step *term.Term) []prim.Kind {
	if step.Op == term.Call {
		return n.kinds.resultKinds(step.Sym)
	}
	return []prim.Kind{mon.KindOf(step)}
}

func box(atom *term.Term) *term.Term { return term.NewIndexed(prim.Box, int(mon.KindOf(atom)), atom) }

// convert boxes atom if it is raw and not wanted so.
func (n *normaliser) convert(atom *term.Term, want prim.Kind) *term.Term {
	if kind := mon.KindOf(atom); kind.Raw() && kind != want {
		return n.name(box(atom), prim.Value)
	}
	return atom
}

// operation normalises a form that evaluates all its operands and then acts.
func (n *normaliser) operation(t *term.Term) *term.Term {
	out := *t
	var want []prim.Kind
	switch t.Op {
	case term.Ref:
		out.Var = n.renamed[t.Var]
	case term.Assign:
		out.Var = n.renamed[t.Var]
		want = []prim.Kind{out.Var.Kind}
	case term.Call:
		want = placeKinds(n.kinds.places(n.kinds.funcs[t.Sym].Params))
	case term.Prim:
		for i := range t.Args {
			want = append(want, t.Prim.OperandKind(t.Imm(), i))
		}
	}
	out.Args = n.operands(t.Args, want)
	if t.Op == term.Prim {
		return n.primitive(&out)
	}
	return &out
}

// operands turns args into atoms of the kinds want, or values where want is short.
func (n *normaliser) operands(args []*term.Term, want []prim.Kind) []*term.Term {
	if len(args) == 0 {
		return nil
	}
	atoms := make([]*term.Term, len(args))
	// An atom is evaluated where it is used. One that a later operand could
	// change, or that would keep a block alive meanwhile, is named first.
	lastStep := len(args) - 1
	for lastStep > 0 && shallowAtom(args[lastStep], 8) {
		lastStep--
	}
	for i, arg := range args {
		atoms[i] = n.atom(arg)
		if i < lastStep && readsMemory(atoms[i]) {
			atoms[i] = n.name(atoms[i], mon.KindOf(atoms[i]))
		}
	}
	for i, atom := range atoms {
		kind := prim.Value
		if i < len(want) {
			kind = want[i]
		}
		atoms[i] = n.convert(atom, kind)
	}
	return atoms
}

func (n *normaliser) atom(t *term.Term) *term.Term {
	t = n.binders(t)
	if branches(t) || t.Op == term.Jump {
		kind := prim.Value
		if p := n.kinds.bound[t]; p != nil {
			kind = p.kind()
		}
		return n.name(n.term(t, []prim.Kind{kind}), kind)
	}
	step := n.operation(t)
	if mon.IsAtom(step) {
		return step
	}
	return n.name(step, n.resultsOf(step)[0])
}

// shallowAtom reports whether t is an atom throughout, and no deeper than depth.
func shallowAtom(t *term.Term, depth int) bool {
	return depth > 0 && mon.IsAtom(t) &&
		!slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return !shallowAtom(arg, depth-1) })
}

func readsMemory(atom *term.Term) bool {
	switch {
	case atom.Op == term.Ref:
		return atom.Var.Mutable
	case atom.Op != term.Prim:
		return false
	default:
		return atom.Prim.Has(prim.Reads) || atom.Prim == prim.Field || !shallowAtom(atom, 8) ||
			slices.ContainsFunc(atom.Args, readsMemory)
	}
}
