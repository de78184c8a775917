package monadic

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// place is something that holds a value: a variable, or a function's result.
type place struct {
	// holds bounds all that flows in, once something does.
	holds   prim.Kind
	reached bool
	// declared is set if holds comes from the source's types and cannot widen.
	declared bool
	// raw is set if some of what flows in is computed raw, and boxed is set if
	// the place must hold a value all the same.
	raw, boxed bool
	flowsTo    []*place
}

// kind holds a number raw only if that spares a box on some path.
func (p *place) kind() prim.Kind {
	if p.reached && (p.holds == prim.Immediate || p.raw && !p.boxed) {
		return p.holds
	}
	return prim.Value
}

// kinds infers how each variable, parameter and result of a unit is held. It
// follows values through bindings, jumps and direct calls.
type kinds struct {
	funcs   map[string]*term.Func
	vars    map[*term.Var]*place
	results map[string][]*place
	// bound has a place for each operand that may need a variable of its own.
	bound  map[*term.Term]*place
	labels map[int][]*place
	// tailCalls links the results of a function and of those that it jumps to.
	tailCalls map[*place][]*place
	work      []*place
	// wholeProgram is unset for a single module, whose types another's Obj.magic may belie.
	wholeProgram bool
}

func inferKinds(u *term.Unit) *kinds {
	k := &kinds{
		funcs: map[string]*term.Func{}, vars: map[*term.Var]*place{}, results: map[string][]*place{},
		bound: map[*term.Term]*place{}, labels: map[int][]*place{}, tailCalls: map[*place][]*place{},
		wholeProgram: u.Name == naming.Program,
	}
	for _, f := range u.Funcs {
		k.funcs[f.Name] = f
		for range f.Results {
			k.results[f.Name] = append(k.results[f.Name], &place{})
		}
	}
	u.Walk(func(t *term.Term) {
		if t.Op == term.Closure {
			k.escape(k.funcs[t.Sym])
		}
	})
	for _, f := range u.Funcs {
		if f.Exported {
			k.escape(f)
		}
		k.flow(f.Body, k.results[f.Name], true)
	}
	k.solve()
	return k
}

// escape gives f the uniform convention, since code that we cannot see may call it.
func (k *kinds) escape(f *term.Func) {
	for _, p := range k.places(f.Params) {
		p.boxed = true
		k.add(p, prim.Value, false)
	}
	for _, p := range k.results[f.Name] {
		p.boxed = true
		k.work = append(k.work, p)
	}
}

func (k *kinds) place(v *term.Var) *place {
	p := k.vars[v]
	if p == nil {
		declared := k.wholeProgram && v.Kind.Raw()
		p = &place{holds: v.Kind, reached: declared, declared: declared}
		k.vars[v] = p
		if p.reached {
			k.work = append(k.work, p)
		}
	}
	return p
}

func (k *kinds) places(vars []*term.Var) []*place {
	places := make([]*place, len(vars))
	for i, v := range vars {
		places[i] = k.place(v)
	}
	return places
}

// add records that something of that kind flows into p.
func (k *kinds) add(p *place, kind prim.Kind, raw bool) {
	before := *p
	if !p.declared {
		if p.reached && p.holds != kind {
			kind = prim.Value
		}
		p.holds, p.reached = kind, true
	}
	p.raw = p.raw || raw && p.holds == kind
	if p.holds != before.holds || p.reached != before.reached || p.raw != before.raw {
		k.work = append(k.work, p)
	}
}

func (k *kinds) solve() {
	for len(k.work) > 0 {
		p := k.work[len(k.work)-1]
		k.work = k.work[:len(k.work)-1]
		for _, next := range p.flowsTo {
			if p.reached {
				k.add(next, p.holds, p.kind().Raw())
			}
		}
		// A tail call cannot box on the way back, so both sides must agree.
		for _, peer := range k.tailCalls[p] {
			switch {
			case (p.boxed || p.reached && !p.holds.Raw()) && !peer.boxed:
				peer.boxed = true
				k.work = append(k.work, peer)
			case p.reached && p.holds.Raw() && !p.boxed:
				k.add(peer, p.holds, p.raw)
			}
		}
	}
}

// flow records that the results of t go to the places to, if any. If tail is
// set, those are the results of the function.
func (k *kinds) flow(t *term.Term, to []*place, tail bool) {
	switch t.Op {
	case term.Let:
		k.flow(t.Args[0], k.places(t.Vars), false)
		k.flow(t.Last(), to, tail)
	case term.LetRec, term.Try:
		for _, p := range k.places(t.Vars) {
			k.add(p, prim.Value, false)
		}
		if t.Op == term.Try {
			k.flow(t.Args[0], to, false)
		}
		k.flow(t.Last(), to, tail)
	case term.If, term.Switch:
		k.operand(t.Args[0], nil)
		for _, arm := range t.Args[1:] {
			k.flow(arm, to, tail)
		}
	case term.Join:
		k.labels[t.Label()] = k.places(t.Vars)
		k.flow(t.Args[0], to, tail)
		k.flow(t.Last(), to, tail)
	case term.Loop:
		k.labels[t.Label()] = k.places(t.Vars)
		k.operands(t.Args[:len(t.Vars)], k.labels[t.Label()])
		k.flow(t.Last(), to, tail)
	case term.Jump:
		k.operands(t.Args, k.labels[t.Label()])
	case term.Values:
		k.operands(t.Args, to)
	case term.Call:
		k.operands(t.Args, k.places(k.funcs[t.Sym].Params))
		for i, result := range k.results[t.Sym][:min(len(to), len(k.results[t.Sym]))] {
			result.flowsTo = append(result.flowsTo, to[i])
			if tail {
				k.tailCalls[result] = append(k.tailCalls[result], to[i])
				k.tailCalls[to[i]] = append(k.tailCalls[to[i]], result)
			}
		}
	case term.Assign:
		k.operand(t.Args[0], k.place(t.Var))
		k.leaf(t, to)
	default:
		k.operands(t.Args, nil)
		k.leaf(t, to)
	}
}

// leaf records the result of a form that computes it by itself.
func (k *kinds) leaf(t *term.Term, to []*place) {
	if len(to) != 1 || t.IsPrim(prim.Raise) {
		return
	}
	switch t.Op {
	case term.Ref:
		from := k.place(t.Var)
		from.flowsTo = append(from.flowsTo, to[0])
	case term.Const:
		k.add(to[0], t.Const.Holds(), false)
	case term.Prim:
		kind := t.Prim.ResultKind(t.Imm())
		k.add(to[0], kind, kind.Raw())
	case term.Assign, term.SetGlobal:
		k.add(to[0], prim.Immediate, false)
	default:
		k.add(to[0], prim.Value, false)
	}
}

func (k *kinds) operands(args []*term.Term, to []*place) {
	for i, arg := range args {
		var p *place
		if i < len(to) {
			p = to[i]
		}
		k.operand(arg, p)
	}
}

func (k *kinds) operand(t *term.Term, to *place) {
	if t.Op == term.Let {
		k.flow(t.Args[0], k.places(t.Vars), false)
		k.operand(t.Last(), to)
		return
	}
	var places []*place
	if to != nil {
		places = []*place{to}
	}
	if branches(t) {
		own := &place{flowsTo: places}
		k.bound[t], places = own, []*place{own}
	}
	k.flow(t, places, false)
}

// branches reports whether t's result may come from several of its parts.
func branches(t *term.Term) bool {
	switch t.Op {
	case term.If, term.Switch, term.Join, term.Loop, term.Try:
		return true
	default:
		return false
	}
}
