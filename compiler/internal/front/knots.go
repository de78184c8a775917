package front

import (
	"errors"
	"slices"

	"rules_ml/compiler/internal/front/order"
)

// closesCycle reports whether err says that s has named a unit which the order had to put after it.
func (s *source) closesCycle(err error) bool {
	for _, cycle := range s.cycles {
		if errors.Is(err, cycle) {
			return true
		}
	}
	return false
}

// untie compiles units that name each other in a cycle, as a Makefile can: all the interfaces first.
// That works if no interface needs itself, and no code does: the rest of the cycle is types.
//
//	a.mli: type t   a.ml: let x = B.f   b.ml: let f (_ : A.t) = ()   ⇒   a.mli, b.ml, a.ml
//
// Otherwise it returns the error of the cycle.
func (c *compilation) untie(sources []*source, cycle error) error {
	outlines := make([]*source, len(sources))
	for i, s := range sources {
		if outlines[i], s.cycles = s, nil; s.mli != nil && s.ml != nil {
			outline := *s
			outline.ml, outlines[i] = nil, &outline
		}
	}
	sorted, err := c.scope.sorted(outlines)
	if err != nil {
		return cycle
	}
	for _, s := range sorted {
		warnings := c.Warnings
		if err := c.compile(s); err != nil {
			return err
		}
		if !slices.Contains(sources, s) {
			c.Warnings = warnings // They come again with the implementation.
		}
	}
	for i, s := range sources {
		if outlines[i] == s {
			continue
		}
		if err := c.compile(s); err != nil {
			return err
		}
	}
	return c.orderByCode(sources, cycle)
}

// orderByCode leaves the last Unit of each source, after those whose values it uses.
func (c *compilation) orderByCode(sources []*source, cycle error) error {
	compiled := map[string]Unit{}
	for _, u := range c.Units {
		compiled[u.Name] = u
	}
	units := make([]order.Unit, len(sources))
	for i, s := range sources {
		units[i].Name = s.name
		if code := compiled[s.name].Code; code != nil {
			for _, name := range code.Imports {
				units[i].Uses = append(units[i].Uses, order.Use{Name: name, Span: s.whole()})
			}
		}
	}
	places, err := order.Sort(units)
	if err != nil {
		return cycle
	}
	c.Units = nil
	for _, place := range places {
		c.Units = append(c.Units, compiled[sources[place].name])
	}
	return nil
}
