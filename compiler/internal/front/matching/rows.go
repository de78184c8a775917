package matching

import (
	"reflect"
	"slices"

	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// place is the subject, or a part of it.
type place struct {
	id     int
	parent *place
	step   step
	// parts is set for a subject that is a tuple not yet built.
	parts    []*place
	children map[step]*place
	// product is a pattern with one outcome that was matched here, from which an example takes its shape.
	product typed.Pattern
	// held is the variable that has the value, where the code being emitted has one.
	held *term.Var
}

// step leads from a value to a part: by a primitive, or by forcing if there is none.
type step struct {
	read  prim.Prim
	n     int
	index int
	// changes is set for a mutable field and an array's element.
	changes bool
	// same is set for the content of an unboxed type, which is the value itself.
	same bool
	// parses is set for the tree of a format, which is made from its text.
	parses bool
}

func (b *builder) newPlace() *place {
	b.places++
	return &place{id: b.places}
}

func (b *builder) subjectPlace() *place {
	whole := b.newPlace()
	if len(b.match.Subject) == 1 {
		whole.held = b.match.Subject[0]
		return whole
	}
	for _, v := range b.match.Subject {
		part := b.newPlace()
		part.parent, part.held, whole.parts = whole, v, append(whole.parts, part)
	}
	return whole
}

// existing returns the part of p at that step, or nil if no pattern looks there.
func (p *place) existing(s step) *place {
	if p.parts != nil && s.n < len(p.parts) {
		return p.parts[s.n]
	}
	return p.children[s]
}

func (b *builder) child(p *place, s step) *place {
	c := p.existing(s)
	if c == nil {
		if p.children == nil {
			p.children = map[step]*place{}
		}
		c = b.newPlace()
		c.parent, c.step, p.children[s] = p, s, c
	}
	return c
}

// stepTo says how to reach part i of a value that p matches. It reports false
// for an inline record, which is the value itself.
func stepTo(p typed.Pattern, i int) (step, bool) {
	switch p := p.(type) {
	case *typed.RecordPattern:
		return fieldStep(p.Decl.Fields[i]), true
	case *typed.TagPattern:
		return tagStep, true
	case *typed.ArrayPattern:
		return step{read: prim.ArrayUnsafeGet, n: int(shape.ArrayKind(p.Type)), index: i, changes: true}, true
	case *typed.LazyPattern:
		return step{}, true
	case *typed.ConstructPattern:
		return argumentStep(p.Constructor, i), p.Constructor.Inline == nil
	default:
		return step{read: prim.Field, n: i}, true
	}
}

func fieldStep(f *types.Field) step {
	read, n := shape.FieldAccess(f)
	return step{read: read, n: n, changes: f.Mutable, same: f.Owner.Unboxed}
}

func argumentStep(k *types.Constructor, i int) step {
	if k.OfFormat() {
		return step{parses: i == 0, same: i == 1}
	}
	if k.Owner == nil {
		return step{read: prim.Field, n: i + 1}
	}
	return step{read: prim.Field, n: i, same: k.Owner.Unboxed}
}

// row is what remains to be done before a clause, or one alternative of it, is chosen.
type row struct {
	tests    []test
	bindings *binding
	clause   int
	// next, if set, follows in the place of the clause's guard and body.
	next *node
}

// test is a pattern that may fail, or that forces a value.
type test struct {
	at      *place
	pattern typed.Pattern
}

// binding is a list, the latest first.
type binding struct {
	variable *term.Var
	at       *place
	rest     *binding
}

func (b *builder) rows() []row {
	rows := make([]row, len(b.match.Clauses))
	for i := range rows {
		rows[i].clause = i
		b.add(&rows[i], b.subject, b.match.Clauses[i].Pattern)
	}
	return rows
}

// add has r match p at a place. It takes apart all that cannot fail.
func (b *builder) add(r *row, at *place, p typed.Pattern) {
	switch p := p.(type) {
	case *typed.AnyPattern:
	case *typed.VarPattern:
		b.bind(r, p.Var, at)
	case *typed.AliasPattern:
		b.add(r, at, p.Pattern)
		b.bind(r, p.Var, at)
	case *typed.TuplePattern, *typed.RecordPattern:
		at.product = p
		b.addParts(r, at, p)
	default:
		if k, is := p.(*typed.ConstructPattern); is && k.Constructor.OfFormat() {
			at.product = p
			b.addParts(r, at, p)
			return
		}
		r.tests = append(r.tests, test{at, p})
	}
}

func (b *builder) bind(r *row, ident *types.Path, at *place) {
	r.bindings = &binding{b.host.Var(ident), at, r.bindings}
}

func (b *builder) addParts(r *row, at *place, p typed.Pattern) {
	for i, part := range Parts(p) {
		if _, ignored := part.(*typed.AnyPattern); ignored {
			continue
		}
		if s, inside := stepTo(p, i); inside {
			b.add(r, b.child(at, s), part)
		} else {
			b.add(r, at, part)
		}
	}
}

// replace returns r with whatever fill adds in the place of its test i.
func (b *builder) replace(r row, i int, fill func(*row)) row {
	old := r.tests
	r.tests = slices.Clip(old[:i])
	if fill(&r); len(r.tests) == 0 {
		r.tests = old[i+1:]
	} else {
		r.tests = append(r.tests, old[i+1:]...)
		b.work += len(r.tests)
	}
	b.work++
	return r
}

// pass returns r as it is once its test i has passed.
func (b *builder) pass(r row, i int) row {
	t := r.tests[i]
	return b.replace(r, i, func(r *row) { b.addParts(r, t.at, t.pattern) })
}

// find returns the place among r's tests of the one that looks at a place, or -1.
func (r row) find(at *place) int {
	return slices.IndexFunc(r.tests, func(t test) bool { return t.at == at })
}

// alternatives appends r to rows, once for each alternative of any or-pattern at a place or around it.
func (b *builder) alternatives(rows []row, r row, at *place) []row {
	i := slices.IndexFunc(r.tests, func(t test) bool {
		_, or := t.pattern.(*typed.OrPattern)
		return or && at.within(t.at)
	})
	if i < 0 {
		return append(rows, r)
	}
	or := r.tests[i]
	for _, p := range Parts(or.pattern) {
		rows = b.alternatives(rows, b.replace(r, i, func(r *row) { b.add(r, or.at, p) }), at)
	}
	return rows
}

func (p *place) within(whole *place) bool {
	for p != nil && p.id > whole.id {
		p = p.parent
	}
	return p == whole
}

// keys lists the outcomes of a test on which p goes on: a constructor's place
// in its type, a literal or a length.
func keys(p typed.Pattern) []prim.Const {
	switch p := p.(type) {
	case *typed.ConstructPattern:
		return []prim.Const{{Bits: int64(p.Constructor.Index)}}
	case *typed.TagPattern:
		return []prim.Const{tagKey(p.Name, p.Arg == nil)}
	case *typed.ConstPattern:
		if p.Value.Kind == prim.FloatConst && p.Value.Float() == 0 {
			return []prim.Const{prim.OfFloat(0)}
		}
		return []prim.Const{p.Value}
	case *typed.RangePattern:
		var all []prim.Const
		for c := int64(p.Low); c <= int64(p.High); c++ {
			all = append(all, prim.Const{Bits: c})
		}
		return all
	case *typed.ArrayPattern:
		return []prim.Const{{Bits: int64(len(p.Elements))}}
	default:
		return []prim.Const{{}}
	}
}

const characters = 256

// span gives the number of keys that a test like p has, or term.Unbounded.
func span(p typed.Pattern) int {
	switch p := p.(type) {
	case *typed.ConstructPattern:
		if p.Constructor.Owner != nil {
			return len(p.Constructor.Owner.Constructors)
		}
	case *typed.LazyPattern:
		return 1
	}
	if types.Representation(p.Base().Type).Is(types.Char) {
		return characters
	}
	return term.Unbounded
}

// extension returns the path of p's constructor if that belongs to an extensible type.
func extension(p typed.Pattern) *types.Path {
	if c, ok := p.(*typed.ConstructPattern); ok && c.Constructor.Owner == nil {
		return c.Constructor.Extension
	}
	return nil
}

// sortOf is the same for two patterns only if they take a value to be laid out alike.
func sortOf(p typed.Pattern) any {
	switch p := p.(type) {
	case *typed.ConstructPattern:
		if p.Constructor.Owner == nil {
			return p.Constructor.Extension
		}
		return types.Expand(p.Constructor.Owner.Self).Path.Canonical()
	case *typed.ConstPattern, *typed.RangePattern:
		return p.Base().Type.Repr().Path
	case *typed.RecordPattern:
		return [2]int{-1, len(p.Fields)}
	case *typed.TuplePattern:
		return len(p.Parts)
	default:
		return reflect.TypeOf(p)
	}
}

func generalized(p typed.Pattern) bool {
	c, is := p.(*typed.ConstructPattern)
	return is && c.Constructor.Generalized
}
