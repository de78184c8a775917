package types

import "slices"

// copier replaces the generic variables of types by new ones of a level. At the level
// Generic it replaces only those that it has been told to.
type copier struct {
	level  Level
	copies nodeMap
}

func (c *copier) copy(t *Type) *Type {
	if t = t.Repr(); t.level != Generic {
		return t
	}
	if known := c.copies.get(t); known != nil {
		return known.Repr()
	}
	var result *Type
	switch {
	case t.IsRow():
		return c.copyRow(t)
	case t.Kind != Var:
		result = t.MapArgs(t.Path, c.copy)
	case c.level == Generic:
		result = t
	default:
		result = NewVar(c.level)
	}
	c.copies.set(t, result)
	return result
}

func (c *copier) copyRow(t *Type) *Type {
	if !t.Row.flexible || c.level == Generic {
		return t.MapRow(func(row *Type) { c.copies.set(t, row) }, c.copy)
	}
	row := &Type{Kind: t.Kind, Row: t.Row, level: c.level}
	c.copies.set(t, row)
	row.Args = mapTypes(t.Args, c.copy)
	return row
}

// bind makes the variables of param stand for the matching parts of arg.
func (c *copier) bind(param, arg *Type) {
	param, arg = param.Repr(), arg.Repr()
	if param.level != Generic || c.copies.get(param) != nil {
		return
	}
	c.copies.set(param, arg)
	unbound := func(t *Type) bool { return t.IsGeneric() && c.copies.get(t.Repr()) == nil }
	if param == arg || !slices.ContainsFunc(param.Args, unbound) {
		return
	}
	switch shape, given := Expand(param), Expand(arg); {
	case shape != param && shape.IsVariable():
		c.bind(shape, given)
	case shape.IsRow():
		c.bindEntries(shape, RowOf(given))
	case shape.Kind == Package && given.Kind == Package:
		c.bindEntries(shape, given)
	case SameHead(shape, given):
		for i := range shape.Args {
			c.bind(shape.Args[i], given.Args[i])
		}
	}
}

func (c *copier) bindEntries(param, arg *Type) {
	if arg == nil {
		return
	}
	for _, e := range param.Entries() {
		if given, found := arg.Entry(e.Name); found && len(given.Types) > 0 {
			for _, t := range e.Types {
				c.bind(t, given.Types[0])
			}
		}
	}
}

func binding(params, args []*Type) *copier {
	c := &copier{level: Generic}
	for i, param := range params[:min(len(params), len(args))] {
		c.bind(param, args[i])
	}
	return c
}

// Specialize returns body with args in the place of a declaration's params.
func Specialize(body *Type, params, args []*Type) *Type {
	if len(params) == 0 {
		return body.Repr()
	}
	return binding(params, args).copy(body)
}

// Replace returns the types with each key of by replaced by its value, wherever it is
// free. Only the nodes that lead to a key are copied, and those rows among them that are
// flexible become generic.
func Replace(by map[*Type]*Type, roots ...*Type) []*Type {
	r := replacer{by: by, parents: map[*Type][]*Type{}, leads: map[*Type]bool{}}
	for _, t := range roots {
		r.explore(t.Repr(), nil)
	}
	for key := range by {
		r.spread(key)
	}
	return mapTypes(roots, r.copy)
}

type replacer struct {
	by      map[*Type]*Type
	parents map[*Type][]*Type
	leads   map[*Type]bool
	copies  nodeMap
}

func (r *replacer) explore(t, parent *Type) {
	known, seen := r.parents[t]
	if len(r.parents) > MaxSize {
		panic(TooLarge{})
	}
	if r.parents[t] = append(known, parent); seen || r.by[t] != nil {
		return
	}
	if t.Kind == Poly && r.by[t.Args[1].Repr()] != nil {
		return // It binds them anew.
	}
	for _, arg := range t.Args {
		r.explore(arg.Repr(), t)
	}
}

func (r *replacer) spread(t *Type) {
	if t != nil && !r.leads[t] {
		r.leads[t] = true
		for _, parent := range r.parents[t] {
			r.spread(parent)
		}
	}
}

func (r *replacer) copy(t *Type) *Type {
	switch t = t.Repr(); {
	case r.by[t] != nil:
		return r.by[t]
	case !r.leads[t]:
		return t
	case r.copies.get(t) != nil:
		return r.copies.get(t).Repr()
	case t.IsRow():
		return t.MapRow(func(row *Type) { r.copies.set(t, row) }, r.copy)
	}
	result := t.MapArgs(t.Path, r.copy)
	r.copies.set(t, result)
	return result
}
