package modtype

import (
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/front/types"
)

// IncludeClass checks that a class meets the declaration want or, if exact, that two
// class types are the same. It returns the reason why not, or "".
func IncludeClass(s *types.Solver, got, want *types.Decl, exact bool) string {
	switch {
	case len(got.Params) != len(want.Params):
		return "The classes do not have the same number of type parameters."
	case got.Virtual && !want.Virtual:
		return "A class cannot be changed from virtual to concrete."
	}
	general, special, reason := Correspond(got.Manifest, want.Manifest, false)
	if reason == "" && exact {
		_, _, reason = Correspond(want.Manifest, got.Manifest, false)
	}
	general, special = slices.Concat(got.Params, general), slices.Concat(want.Params, special)
	if reason == "" && (!s.Equivalent(got.Params, want.Params) || !s.Matches(types.NewTuple(general...), types.NewTuple(special...)) ||
		exact && !s.Equivalent(general, special)) {
		return "The types of their parameters or members differ."
	}
	return reason
}

// Correspond checks that the class type want hides only what it may of got. It returns the
// types in each that must then be equal, or the reason why they cannot be. Only while
// a class is being defined can a private method be published.
func Correspond(got, want *types.Type, publish bool) (gots, wants []*types.Type, reason string) {
	for got, want = got.Repr(), want.Repr(); got.Kind == types.Arrow || want.Kind == types.Arrow; got, want = got.Args[1].Repr(), want.Args[1].Repr() {
		if !types.SameHead(got, want) {
			return nil, nil, "They do not take the same parameters."
		}
		gots, wants = append(gots, got.Args[0]), append(wants, want.Args[0])
	}
	for _, w := range want.Entries() {
		g, found := got.Entry(w.Name)
		switch {
		case !found:
			return nil, nil, fmt.Sprintf("The class has no %s.", describeMember(w))
		case g.Has(types.Virtual) && !w.Has(types.Virtual):
			return nil, nil, fmt.Sprintf("The virtual %s cannot become concrete.", describeMember(w))
		case w.Has(types.Mutable) && !g.Has(types.Mutable):
			return nil, nil, fmt.Sprintf("The non-mutable %s cannot become mutable.", describeMember(w))
		case w.Has(types.Private) && !g.Has(types.Private):
			return nil, nil, fmt.Sprintf("The public %s cannot become private.", describeMember(w))
		case g.Has(types.Private) && !w.Has(types.Private) && !publish:
			return nil, nil, fmt.Sprintf("The private %s cannot become public.", describeMember(w))
		}
		gots, wants = append(gots, g.Types[0]), append(wants, w.Types[0])
	}
	for _, g := range got.Entries() {
		if _, shown := want.Entry(g.Name); !shown && g.Has(types.Virtual) {
			return nil, nil, fmt.Sprintf("The virtual %s cannot be hidden.", describeMember(g))
		} else if !shown && types.IsMethod(g.Name) && !g.Has(types.Private) {
			return nil, nil, fmt.Sprintf("The public %s cannot be hidden.", describeMember(g))
		}
	}
	return gots, wants, ""
}

func describeMember(e types.Entry) string {
	return strings.Replace(e.Name, types.VariablePrefix, "instance variable ", 1)
}
