package monadic

import (
	"maps"
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Unbox chooses how each variable, parameter and result is held, and changes nothing
// else. It follows values through bindings, jumps and direct calls. The result is
// sound on these conditions:
//
//   - All that flows into a place with a kind has that kind. A number is read out of its
//     box on the way into a raw place, even if the source never looks at it there.
//   - A function that code out of sight may call takes and gives no raw number.
//   - A function and one that it calls in tail position give raw results alike, since a
//     jump cannot box on the way back.
//
// The first is inferred, with one thing believed: in a whole program, a value of unknown
// origin has the raw kind that a variable comes with. That kind is from the source's
// types, which in a single module another's Obj.magic may belie.
func Unbox(u *term.Unit) *term.Unit { return unbox(u, false) }

// With evident set, a place has a kind only if all that flows into it is held in that kind,
// so the kinds can be checked node by node. That takes a few more boxes.
func unbox(u *term.Unit, evident bool) *term.Unit {
	k := &inference{
		funcs: map[string]*term.Func{}, vars: map[*term.Var]*place{}, results: map[string][]*place{},
		labels: map[int][]*term.Var{}, typed: fml.IsProgram(u) && !evident, evident: evident,
	}
	for _, f := range u.Funcs {
		k.funcs[f.Name] = f
		for range f.Results {
			k.results[f.Name] = append(k.results[f.Name], &place{})
		}
	}
	for _, d := range u.Defs {
		term.Walk(d.Body, func(t *term.Term) {
			if t.Op == term.Closure {
				k.escape(k.funcs[t.Sym])
			}
		})
	}
	for _, f := range u.Funcs {
		if f.Exported {
			k.escape(f)
		}
		k.flow(f.Body, k.results[f.Name], true)
	}
	if k.solve(); evident {
		k.fillEmpty()
		k.solve()
	}
	return u.MapFuncs(func(f *term.Func) *term.Func {
		out := withKinds(f, func(v *term.Var) prim.Kind { return k.place(v).kind() })
		for i, p := range k.results[f.Name] {
			out.Results[i] = p.kind()
		}
		return out
	})
}

// withKinds returns f with other kinds for its variables, and values for its results.
func withKinds(f *term.Func, kindOf func(*term.Var) prim.Kind) *term.Func {
	changed := map[*term.Var]*term.Var{}
	bind := func(vars []*term.Var) (out []*term.Var, differ bool) {
		for i, v := range vars {
			if kind := kindOf(v); kind != v.Kind {
				if !differ {
					vars, differ = append([]*term.Var(nil), vars...), true
				}
				vars[i] = &term.Var{Kind: kind, Mutable: v.Mutable, Name: v.Name}
				changed[v] = vars[i]
			}
		}
		return vars, differ
	}
	var rewrite func(t *term.Term) *term.Term
	rewrite = func(t *term.Term) *term.Term {
		vars, differ := bind(t.Vars)
		out := t.Rewrite(rewrite)
		if differ || t.Var != nil && changed[t.Var] != nil {
			if out == t {
				out = t.Shallow()
			}
			out.Vars, out.Var = vars, changed[t.Var]
		}
		return out
	}
	out := *f
	out.Params, _ = bind(f.Params)
	out.Results, out.Body = make([]prim.Kind, len(f.Results)), rewrite(f.Body)
	return &out
}

// kinds is a set of kinds, in which Value stands for anything of unknown origin.
type kinds uint8

func only(kind prim.Kind) kinds { return 1 << kind }

// common returns the kind that all of a set have.
func (s kinds) common() prim.Kind {
	if bits.OnesCount8(uint8(s)) != 1 {
		return prim.Value
	}
	return prim.Kind(bits.TrailingZeros8(uint8(s)))
}

// place is something that holds a value: a variable, or a function's result.
type place struct {
	// holds is what flows in. What is unknown is taken to be declared, if that is not Value.
	holds    kinds
	declared prim.Kind
	// raw is set if some of what flows in is computed raw, and boxed is set if
	// the place must hold a value all the same.
	raw, boxed bool
	flowsTo    []*place
	// peers links the results of a function and of those that it jumps to.
	peers []*place
}

// kind holds a number raw only if that spares a box on some path.
func (p *place) kind() prim.Kind {
	if kind := p.holds.common(); !kind.Raw() || p.raw && !p.boxed {
		return kind
	}
	return prim.Value
}

type inference struct {
	funcs   map[string]*term.Func
	vars    map[*term.Var]*place
	results map[string][]*place
	labels  map[int][]*term.Var
	work    []*place
	// typed is set if the raw kinds that variables come with can be believed.
	typed, evident bool
}

// escape gives f the uniform convention.
func (k *inference) escape(f *term.Func) {
	for _, v := range f.Params {
		k.place(v).boxed = true
		k.add(k.place(v), only(prim.Value), false)
	}
	for _, p := range k.results[f.Name] {
		k.box(p)
	}
}

func (k *inference) box(p *place) {
	if !p.boxed {
		p.boxed, k.work = true, append(k.work, p)
	}
}

func (k *inference) place(v *term.Var) *place {
	p := k.vars[v]
	if p == nil {
		p = &place{}
		if k.vars[v] = p; k.typed && v.Kind.Raw() {
			p.declared = v.Kind
		}
	}
	return p
}

// add records that something of those kinds flows into p. What is known to be of
// another kind than p's declared one, such as the 0 that stands for nothing, keeps p boxed.
func (k *inference) add(p *place, holds kinds, raw bool) {
	if unknown := only(prim.Value); holds&unknown != 0 {
		holds = holds&^unknown | only(p.declared)
	}
	if holds&^p.holds != 0 || raw && !p.raw {
		p.holds, p.raw, k.work = p.holds|holds, p.raw || raw, append(k.work, p)
	}
}

// fillEmpty gives the kind Value to each place that nothing reaches. The order does not matter.
func (k *inference) fillEmpty() {
	for _, p := range slices.Concat(slices.Collect(maps.Values(k.vars)), slices.Concat(slices.Collect(maps.Values(k.results))...)) {
		if p.holds == 0 {
			k.add(p, only(prim.Value), false)
		}
	}
}

func (k *inference) solve() {
	for len(k.work) > 0 {
		p := k.work[len(k.work)-1]
		k.work = k.work[:len(k.work)-1]
		if k.evident && p.holds.common().Raw() {
			if p.raw = true; p.boxed {
				p.holds |= only(prim.Value)
			}
		}
		for _, next := range p.flowsTo {
			k.add(next, p.holds, p.kind().Raw())
		}
		for _, peer := range p.peers {
			if p.boxed || p.holds != 0 && !p.holds.common().Raw() {
				k.box(peer)
			} else {
				k.add(peer, p.holds, p.raw)
			}
		}
	}
}

// flow records that the results of t go to the places to, if any. If tail is
// set, those are the results of the function.
func (k *inference) flow(t *term.Term, to []*place, tail bool) {
	switch t.Op {
	case term.Let:
		k.flow(t.Args[0], k.places(t.Vars), false)
		k.flow(t.Last(), to, tail)
	case term.LetRec, term.Try:
		for _, v := range t.Vars {
			k.add(k.place(v), only(prim.Value), false)
		}
		for _, first := range t.Args[:len(t.Args)-1] {
			if t.Op == term.Try {
				k.flow(first, to, false)
			} else {
				k.flow(first, nil, false)
			}
		}
		k.flow(t.Last(), to, tail)
	case term.If, term.Switch:
		for _, arm := range t.Args[1:] {
			k.flow(arm, to, tail)
		}
	case term.Join:
		k.labels[t.Label()] = t.Vars
		k.flow(t.Args[0], to, tail)
		k.flow(t.Last(), to, tail)
	case term.Loop:
		k.labels[t.Label()] = t.Vars
		k.pass(t.Args, t.Vars)
		k.flow(t.Last(), to, tail)
	case term.Jump:
		k.pass(t.Args, k.labels[t.Label()])
	case term.Values:
		for i, p := range to[:min(len(to), len(t.Args))] {
			k.result(t.Args[i], p)
		}
	case term.Call:
		k.call(t, to, tail)
	default:
		switch t.Op {
		case term.Closure:
			k.escape(k.funcs[t.Sym])
		case term.Assign:
			k.result(t.Args[0], k.place(t.Var))
		}
		for _, p := range to {
			k.result(t, p)
		}
	}
}

func (k *inference) places(vars []*term.Var) []*place {
	places := make([]*place, len(vars))
	for i, v := range vars {
		places[i] = k.place(v)
	}
	return places
}

func (k *inference) pass(atoms []*term.Term, to []*term.Var) {
	for i, v := range to {
		k.result(atoms[i], k.place(v))
	}
}

func (k *inference) call(t *term.Term, to []*place, tail bool) {
	k.pass(t.Args, k.funcs[t.Sym].Params)
	results := k.results[t.Sym]
	for i, result := range results[:min(len(to), len(results))] {
		if result.flowsTo = append(result.flowsTo, to[i]); tail {
			result.peers, to[i].peers = append(result.peers, to[i]), append(to[i].peers, result)
		}
	}
}

// result records the result of a form that computes it by itself.
func (k *inference) result(t *term.Term, to *place) {
	switch {
	case t.IsPrim(prim.Raise):
	case t.Op == term.Ref:
		from := k.place(t.Var)
		from.flowsTo = append(from.flowsTo, to)
	case t.Op == term.Const:
		k.add(to, only(t.Const.Holds()), false)
	case t.Op == term.Assign || t.Op == term.SetGlobal:
		k.add(to, only(prim.Immediate), false)
	default:
		k.add(to, only(mon.KindOf(t)), mon.KindOf(t).Raw())
	}
}
