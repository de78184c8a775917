// Package order finds which modules a file names, and an order in which to
// compile a set of units:
//
//	b.ml: let y = A.x   a.ml: let x = 1   ⇒   A, B
//
// It reads syntax alone, so it runs before any type is known.
package order

import (
	"cmp"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/ir/naming"
)

// Unit is a compilation unit, and the modules that its files name.
type Unit struct {
	Name string
	Uses []Use
	// Submodules are the modules that opening the unit is known to bring into scope.
	Submodules []string
	// Cycles is filled in by Sort. It gives the error for each use that closes a cycle
	// if it means a unit, which only the type checker can tell.
	Cycles map[string]*diag.Diagnostic
	// Hint, if set, may give advice about a cycle that the unit is in.
	Hint func() string
}

// Use is a place where a file names a module that it does not bind.
type Use struct {
	Name string
	// Unit is the unit that Name stands for, if it is called otherwise. Opened must then name units too.
	Unit string
	Span diag.Span
	// Alias is set if the module is only given another name: module L = List.
	Alias bool
	// Opened lists the modules of other files that are open at that place. Name may
	// be a submodule of one of them, and not a unit.
	Opened []string
}

// Sort returns the indices of the units, each after those that it uses and
// otherwise as they are given. Uses of other modules are ignored.
func Sort(units []Unit) ([]int, error) {
	s := &sorter{units: units, index: map[string]int{}, state: make([]state, len(units))}
	for i, u := range units {
		s.index[u.Name] = i
	}
	for i := range units {
		if cycle := s.visit(i); cycle != nil {
			return nil, s.explain(cycle)
		}
	}
	return s.sorted, nil
}

type state uint8

const (
	unseen state = iota
	visiting
	done
)

// step is the use by which a unit leads to the next one of a path.
type step struct {
	unit int
	use  Use
}

type sorter struct {
	units  []Unit
	index  map[string]int
	state  []state
	path   []step
	sorted []int
}

// visit sorts a unit after those that it uses, or returns a cycle that prevents this.
func (s *sorter) visit(unit int) []step {
	switch s.state[unit] {
	case done:
		return nil
	case visiting:
		return slices.Clone(s.path[slices.IndexFunc(s.path, func(p step) bool { return p.unit == unit }):])
	case unseen:
	}
	s.state[unit] = visiting
	for _, use := range s.units[unit].Uses {
		next, ok := s.index[cmp.Or(use.Unit, use.Name)]
		if !ok || s.isSubmodule(use) {
			continue
		}
		s.path = append(s.path, step{unit, use})
		cycle := s.visit(next)
		s.path = s.path[:len(s.path)-1]
		if cycle != nil && !s.breaks(cycle, step{unit, use}) {
			s.state[unit] = unseen
			return cycle
		}
	}
	s.state[unit] = done
	s.sorted = append(s.sorted, unit)
	return nil
}

func (s *sorter) isSubmodule(use Use) bool {
	return slices.ContainsFunc(use.Opened, func(name string) bool {
		i, ok := s.index[name]
		return ok && slices.Contains(s.units[i].Submodules, use.Name)
	})
}

// breaks breaks a cycle at one of its steps, if a module that we cannot look into is open there.
func (s *sorter) breaks(cycle []step, at step) bool {
	unknown := func(name string) bool {
		_, ok := s.index[name]
		return !ok
	}
	if !slices.ContainsFunc(at.use.Opened, unknown) || !slices.ContainsFunc(cycle, func(p step) bool { return p.unit == at.unit }) {
		return false
	}
	u := &s.units[at.unit]
	if u.Cycles == nil {
		u.Cycles = map[string]*diag.Diagnostic{}
	}
	u.Cycles[at.use.Name] = s.explain(cycle)
	return true
}

func (s *sorter) explain(cycle []step) *diag.Diagnostic {
	var names []string
	for _, p := range cycle {
		names = append(names, naming.PathOfUnit(s.units[p.unit].Name))
	}
	err := diag.Errorf(cycle[0].use.Span, "These modules depend on each other in a cycle: %s -> %s", strings.Join(names, " -> "), names[0])
	for i, p := range cycle[1:] {
		err = err.WithNote(p.use.Span, "%s uses %s here", names[i+1], p.use.Name)
	}
	for _, p := range cycle {
		if hint := s.units[p.unit].Hint; hint != nil && err.Suggestion == "" {
			err.Suggestion = hint()
		}
	}
	return err
}
