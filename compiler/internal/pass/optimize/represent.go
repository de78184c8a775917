package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// successorMark is in the Type of a block that is a natural's S, from when that
// is known until the block becomes an addition.
const successorMark = 1

// chooseRepresentations uses the classes of values. Arrays that never hold floats
// lose their test for a flat one, stores of immediates their barrier, and naturals
// become machine integers:
//
//	switch n | O -> a | S -> f(field[0](n))   ⇒   if eq(n, 0) then a else f(sub(n, 1))
func chooseRepresentations(p *program) {
	f := analyseFlow(p)
	r := &representer{flow: f, program: p, numerals: map[string]*term.Term{}}
	for _, d := range p.statics {
		if d.body.Update(r.node); r.natural(f.globals[d.name]) {
			predecessor, _ := d.body.Args[0].IsInt()
			r.numerals[d.name] = term.NewInt(predecessor + 1)
		}
	}
	for _, d := range p.code() {
		d.set(rewrite(d.body, r.node))
	}
	if p.on(switchTRMC) {
		countInPlace(p)
	}
	for _, d := range p.code() {
		d.set(rewrite(d.body, func(t *term.Term) *term.Term {
			if t.Op == term.Block && t.Type == successorMark {
				return p.naturalSum(t.Args[0], term.NewInt(1))
			}
			return t
		}))
	}
}

type representer struct {
	*flow
	*program
	numerals map[string]*term.Term
}

func (r *representer) natural(c *class) bool { return r.on(switchNaturals) && c.natural() }

func (r *representer) immediate(c *class) bool {
	return r.on(switchClasses) && (c.only(mayBeZero|mayBeNumber|irregular) || r.natural(c))
}

func (r *representer) node(t *term.Term) *term.Term {
	if t.Op == term.Global && r.numerals[t.Sym] != nil {
		return r.numerals[t.Sym]
	}
	c := r.subjects[t]
	switch p := t.Prim; {
	case c == nil:
	case t.Op == term.Block && r.natural(c):
		t.Type = successorMark
	case t.Op == term.Switch && r.natural(c):
		zero, _ := chooseArm(t, shape{known: true})
		other, _ := chooseArm(t, shape{known: true, block: true})
		if zero == other {
			return term.NewSeq(t.Args[0], t.Args[1+zero])
		}
		return term.NewIf(term.NewPrim(prim.Eq, t.Args[0], term.NewInt(0)), t.Args[1+zero], t.Args[1+other])
	case p == prim.Field && r.natural(c):
		return term.NewPrim(prim.Sub, t.Args[0], term.NewInt(1))
	case p == prim.SetField && r.immediate(c):
		t.Prim = prim.SetIntField
	case p >= prim.Compare && p <= prim.GreaterEqual && r.immediate(c):
		t.Prim = onImmediates[p]
	case p >= prim.MakeArray && p <= prim.ArrayUnsafeSet && prim.ArrayKind(t.Imm()) <= prim.PointerArray:
		t.SetImm(int(r.arrayKind(c, prim.ArrayKind(t.Imm()))))
	}
	return t
}

func (r *representer) arrayKind(element *class, known prim.ArrayKind) prim.ArrayKind {
	switch {
	case r.immediate(element):
		return prim.IntArray
	case !r.on(switchClasses) || known == prim.PointerArray:
		return known
	case element.only(^(mayBeFloat | unknown)):
		return prim.PointerArray
	case element.only(mayBeFloat | irregular):
		return prim.FloatArray
	default:
		return known
	}
}

// naturalSum adds two naturals. One too large for an int would not have fitted in memory either.
func (p *program) naturalSum(a, b *term.Term) *term.Term {
	if p.Machine.WordBits() > 32 {
		return term.NewPrim(prim.Add, a, b)
	}
	return named(term.NewPrim(prim.Add, a, b), func(sum *term.Term) *term.Term {
		full := term.NewPrim(prim.Raise, term.NewConst(prim.Const{Kind: prim.ExceptionConst, Text: "Out_of_memory"}))
		return term.NewSeq(term.NewIf(term.NewPrim(prim.Lt, sum, term.NewInt(0)), full, term.NewInt(0)), sum)
	})
}

// countInPlace is buildInPlace for functions that return successors of their own result: a twin counts them.
//
//	f(n) = … let r = f(m) in S(r)   ⇒   f(n) = f'(n, 0)      f'(n, k) = … f'(m, k + 1)
func countInPlace(p *program) {
	for _, group := range p.recursiveGroups() {
		b := newHoleFiller(p, group)
		b.admits = func(r *recursion) bool {
			return r.outer.Type == successorMark && !slices.ContainsFunc(r.steps, func(let *term.Term) bool { return let.Args[0].Type != successorMark })
		}
		if !b.suitable(group) {
			continue
		}
		for _, d := range group {
			b.count(d)
		}
	}
}

func (b *holeFiller) count(d *def) {
	b.census = d.survey()
	count := &term.Var{Name: "count"}
	again := func(call, count *term.Term) *term.Term {
		return named(count, func(count *term.Term) *term.Term { return b.twinCall(call, count) })
	}
	twin := d.body.Shallow()
	twin.Vars = append(slices.Clone(twin.Vars), count)
	twin.Args[0] = b.tails(d.body.Last(), func(r *recursion) *term.Term {
		return again(r.call, b.naturalSum(term.NewRef(count), term.NewInt(int64(r.depth))))
	}, func(step *term.Term) *term.Term {
		switch {
		case diverges(step):
			return step
		case b.recurs(step):
			return again(step, term.NewRef(count))
		}
		return named(step, func(n *term.Term) *term.Term { return b.naturalSum(n, term.NewRef(count)) })
	})
	b.addTwin(d, twin)
	d.body.Args[0] = term.NewApply(term.NewGlobal(b.twins[d]), append(term.NewRefs(d.body.Vars), term.NewInt(0))...)
	d.set(d.body)
}
