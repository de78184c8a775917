package types

// Subtype checks that every value of a is one of b, with no change of layout. Where
// either is still unknown it unifies them, once all the rest has been seen.
func (s *Solver) Subtype(a, b *Type) *Clash {
	c := &subtyping{Solver: s, met: map[[2]*Type]bool{}, alike: map[[2]*Type]bool{}}
	c.below(a, b)
	for _, pair := range c.same {
		if clash := s.Unify(pair[0], pair[1]); clash != nil {
			return clash
		}
	}
	return nil
}

type subtyping struct {
	*Solver
	expander Unfolder
	met      map[[2]*Type]bool
	// alike pairs the universal rows that stand for the same further entries.
	alike map[[2]*Type]bool
	// same lists the pairs for which no rule but equality is left.
	same [][2]*Type
}

func (c *subtyping) below(a, b *Type) {
	x, y := c.expander.Expand(a), c.expander.Expand(b)
	if len(c.met) > MaxSize {
		panic(TooLarge{})
	}
	if x == y || c.met[[2]*Type{x, y}] {
		return
	}
	if c.met[[2]*Type{x, y}] = true; !c.structurally(x, y) {
		c.same = append(c.same, [2]*Type{a, b})
	}
}

// structurally applies the rule for two expanded types, and reports whether there is one.
func (c *subtyping) structurally(a, b *Type) bool {
	switch {
	case a.Kind == Var || b.Kind == Var:
		return false
	case a.Kind == Poly && b.Kind != Poly:
		c.below(c.Open(a), b)
	case a.Kind == Poly:
		return c.polys(a, b)
	case SameHead(a, b) || c.alike[[2]*Type{a, b}]:
		c.args(a, b)
	case a.Kind == Con && Reveal(a) != nil && (!a.Path.Decl().PrivateRow() || !b.IsVariable()):
		c.below(Reveal(a), b)
	case a.Kind == Package && b.Kind == Package:
		return c.Try(func() bool { return c.included(a, b) })
	case a.Kind == Tags && RowOf(b) != nil && RowOf(b).Kind == Tags:
		return c.tags(a, RowOf(b))
	case a.Kind == Object && b.Kind == Object:
		return c.methods(a, b)
	default:
		return false
	}
	return true
}

// polys pairs the variables in their order.
func (c *subtyping) polys(a, b *Type) bool {
	if len(a.Args) != len(b.Args) {
		return false
	}
	rigid, body := open(a, probe+1, true)
	others, want := open(b, probe+1, true)
	by := map[*Type]*Type{}
	for i, v := range others {
		if v.Kind != rigid[i].Kind || !sameBounds(v.Row, rigid[i].Row) {
			return false
		} else if !v.IsRow() {
			by[v] = rigid[i]
		}
	}
	if c.Equal(a, b) {
		return true
	}
	copies := Replace(by, append(others, want)...)
	for i, v := range rigid {
		c.alike[[2]*Type{v, copies[i].Repr()}], c.alike[[2]*Type{copies[i].Repr(), v}] = true, true
	}
	c.below(body, copies[len(others)])
	return true
}

func (c *subtyping) args(a, b *Type) {
	for i := range a.Args {
		switch varianceAt(a, i) {
		case Positive:
			c.below(a.Args[i], b.Args[i])
		case Negative:
			c.below(b.Args[i], a.Args[i])
		case Positive | Negative:
			c.same = append(c.same, [2]*Type{a.Args[i], b.Args[i]})
		}
	}
}

// varianceAt gives the signs of part i of an arrow, a tuple, a row or a constructed type.
func varianceAt(t *Type, i int) Variance {
	switch {
	case t.Kind == Con:
		return t.Path.Decl().VarianceOf(i) & (Positive | Negative)
	case t.Kind == Arrow && i == 0:
		return Negative
	default:
		return Positive
	}
}

// tags needs each tag that a may have to be present in b.
func (c *subtyping) tags(a, b *Type) bool {
	if a.Row.Open {
		return false
	}
	var pairs [][2]*Type
	for _, e := range a.Entries() {
		wanted, found := b.Entry(e.Name)
		switch {
		case !found || wanted.Has(Maybe):
			return false
		case wanted.Has(Bare) && e.Has(Bare):
		case wanted.Has(Bare) || len(e.Types) == 0:
			return false
		default:
			pairs = append(pairs, [2]*Type{e.Types[0], wanted.Types[0]})
		}
	}
	for _, pair := range pairs {
		c.below(pair[0], pair[1])
	}
	return true
}

// methods needs a to have each method of b, and all its others too if b is open.
func (c *subtyping) methods(a, b *Type) bool {
	if b.Row.Open && a.Row.Open || b.Row.Universal {
		return false
	}
	var missing, others []Entry
	for _, wanted := range b.Entries() {
		if e, found := a.Entry(wanted.Name); found {
			c.below(e.Types[0], wanted.Types[0])
		} else {
			missing = append(missing, wanted)
		}
	}
	if missing != nil {
		c.same = append(c.same, [2]*Type{a, NewRow(Object, c.Level, Bounds{Open: true}, missing)})
	}
	if b.Row.Open {
		for _, e := range a.Entries() {
			if _, found := b.Entry(e.Name); !found {
				others = append(others, e)
			}
		}
		c.same = append(c.same, [2]*Type{NewRow(Object, c.Level, Bounds{}, append(others, b.Entries()...)), b})
	}
	return true
}

// wideningDepth is how many rows deep Widen looks.
const wideningDepth = 2

// Widen returns a type whose instances are all subtypes of t. It serves (e :> t) when
// the type of e is not yet known. Only the outer rows of t are relaxed.
// classOf finds the class type that declared a type, if one did.
func (s *Solver) Widen(t *Type, classOf func(*Path) *Path) *Type {
	w := &widening{Solver: s, classOf: classOf, inside: map[*Type]bool{}}
	return w.widen(t, true, wideningDepth)
}

type widening struct {
	*Solver
	expander Unfolder
	classOf  func(*Path) *Path
	inside   map[*Type]bool
	work     int
}

// widen gives subtypes of t if positive, and else supertypes.
func (w *widening) widen(t *Type, positive bool, depth int) *Type {
	x := w.expander.Expand(t)
	if w.work++; w.inside[x] || w.work > MaxSize {
		return t
	}
	w.inside[x] = true
	defer delete(w.inside, x)
	switch {
	case x.IsRow() && x.Exact() && depth > 0:
		return w.row(t, x, positive, depth)
	case x.Kind != Arrow && x.Kind != Tuple && (x.Kind != Con || x.Path.Decl().Constrained()):
		return t
	}
	i := -1
	widened := x.MapArgs(x.Path, func(arg *Type) *Type {
		i++
		switch sign := varianceAt(x, i); sign {
		case 0:
			return w.NewVar()
		case Positive, Negative:
			return w.widen(arg, positive == (sign == Positive), depth).Repr()
		default:
			return arg
		}
	})
	if widened == x {
		return t
	}
	return widened
}

func (w *widening) row(written, row *Type, positive bool, depth int) *Type {
	if row.Kind == Object && !positive {
		return written
	}
	bounds, entries := Bounds{Open: row.Kind == Object || !positive}, row.Entries()
	if row.Kind == Object && written.Repr().Kind == Con {
		if instance := w.subclass(written.Repr()); instance != nil {
			return instance
		}
	}
	for i, e := range entries {
		if entries[i].Types = mapTypes(e.Types, func(t *Type) *Type { return w.widen(t, positive, depth-1) }); !bounds.Open {
			entries[i].Flags |= Maybe
		}
	}
	return NewRow(row.Kind, w.Level, bounds, entries)
}

// subclass returns #c if t is the type c of a class's objects, and those of its subclasses are subtypes of it.
func (w *widening) subclass(t *Type) *Type {
	class := w.classOf(t.Path)
	if class == nil {
		return nil
	}
	d := class.Decl()
	if len(d.Params) != len(t.Args) {
		return nil
	}
	self, params := w.Instances(Self(d.Manifest), d.Params...)
	if !w.Try(func() bool { return w.Unify(NewTuple(params...), NewTuple(t.Args...)) == nil }) {
		return nil
	}
	// With self made rigid, the subtyping must hold with no help from unification.
	if self = self.Repr(); !self.IsVariable() {
		return nil
	}
	_, rigid := rebind([]*Type{self}, self, probe+1, true)
	sound := false
	w.Try(func() bool { sound = w.Subtype(rigid, t) == nil; return false })
	if !sound {
		return nil
	}
	return self
}
