package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/types"
)

// mayRecur reports whether some abbreviation of a group leads back to itself, as written.
func mayRecur(idents []*types.Path) bool {
	const fresh, visiting, done = 1, 2, 3
	states := map[*types.Path]int{}
	for _, ident := range idents {
		states[ident] = fresh
	}
	var recurs func(p *types.Path) bool
	recurs = func(p *types.Path) (found bool) {
		if states[p] != fresh || p.Decl().Manifest == nil {
			return states[p] == visiting
		}
		states[p] = visiting
		types.Walk(func(t *types.Type) { found = found || recurs(t.Path) }, append([]*types.Type{p.Decl().Manifest}, p.Decl().Params...)...)
		states[p] = done
		return found
	}
	return slices.ContainsFunc(idents, recurs)
}

// checkRecursion checks that the abbreviation p stands for a regular tree whose cycles
// all pass through a row. Only the paths that are ours can lead back to p.
func (c *checker) checkRecursion(at diag.Span, p *types.Path, ours func(*types.Path) bool) {
	if d := p.Decl(); d.Manifest != nil {
		c.at = at
		types.Walk(func(t *types.Type) {
			if t.Path != nil && t.Path.Canonical() == p.Canonical() {
				fail(at, "The type abbreviation %s is cyclic: it occurs in its own constraints", types.PathName(p))
			}
		}, d.Params...)
		(&exposure{at: at, root: p, ours: ours, known: map[*types.Path][]bool{}}).params(p)
		if len(d.Params) > 0 {
			c.checkRegular(at, p, d.Manifest, ours, nil, map[*types.Type]bool{})
		}
	}
}

// exposure finds what the expansion of an abbreviation shows outside any row.
type exposure struct {
	at   diag.Span
	root *types.Path
	ours func(*types.Path) bool
	// known tells which parameters each abbreviation shows. It has nil for those in hand.
	known map[*types.Path][]bool
}

func (e *exposure) params(p *types.Path) []bool {
	p = p.Canonical()
	if shown, met := e.known[p]; met && shown == nil || len(e.known) > types.MaxSize {
		fail(e.at, "The type abbreviation %s is cyclic", types.PathName(e.root))
	} else if met {
		return shown
	}
	d, seen := p.Decl(), map[*types.Type]bool{}
	e.known[p] = nil
	e.walk(d.Manifest, seen)
	shown := make([]bool, len(d.Params))
	for i, param := range d.Params {
		shown[i] = seen[param.Repr()] || slices.ContainsFunc(types.Vars(param), func(v *types.Type) bool { return seen[v] })
	}
	for _, param := range d.Params {
		e.walk(param, seen)
	}
	e.known[p] = shown
	return shown
}

func (e *exposure) walk(t *types.Type, seen map[*types.Type]bool) {
	if t = t.Repr(); seen[t] {
		return
	}
	if seen[t] = true; t.IsRow() {
		return
	}
	var shown []bool
	if t.Kind == types.Con && t.Path.Decl().Manifest != nil {
		// As in OCaml, another of the same group may hide nothing.
		if shown = e.params(t.Path); t.Path.Parent == nil && e.ours(t.Path) {
			shown = nil
		}
	}
	for i, arg := range t.Args {
		if i >= len(shown) || shown[i] {
			e.walk(arg, seen)
		}
	}
}

// checkRegular checks that wherever t leads to p, p has its own parameters for arguments.
func (c *checker) checkRegular(at diag.Span, p *types.Path, t *types.Type, ours func(*types.Path) bool, expanding []*types.Path, seen map[*types.Type]bool) {
	if t = t.Repr(); seen[t] {
		return
	}
	if seen[t] = true; len(seen) > types.MaxSize {
		panic(types.TooLarge{})
	}
	if t.Kind == types.Con && ours(t.Path) {
		switch other := t.Path.Canonical(); {
		case other == p.Canonical():
			if !c.Equal(types.NewTuple(t.Args...), types.NewTuple(p.Decl().Params...)) {
				var printer types.Printer
				fail(at, "This recursive type is not regular.\nThe type constructor %s is defined as\n  type %s\nbut it is used as\n  %s.\n"+
					"All uses need to match the definition for the recursive type to be regular.", p.Name, printer.Type(p.Decl().Self), printer.Type(t))
			}
		case other.Decl().Manifest != nil && !slices.Contains(expanding, other):
			c.checkRegular(at, p, types.Reveal(t), ours, append(slices.Clip(expanding), other), seen)
		}
	}
	for _, arg := range t.Args {
		c.checkRegular(at, p, arg, ours, expanding, seen)
	}
}
