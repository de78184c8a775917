package modtype

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/front/types"
)

// IncludeDecl checks that the type p, declared by got, meets the declaration
// want. It returns the reason why not, or "".
func IncludeDecl(s *types.Solver, p *types.Path, got, want *types.Decl) string {
	in := includer{s}
	switch {
	case len(got.Params) != len(want.Params):
		return "They have different arities."
	case !s.Equivalent(got.Params, want.Params):
		return "Their constraints differ."
	case got.Private && !want.Private && want.Kind != types.Abstract:
		return "A private type would be revealed."
	case want.Manifest != nil && !in.manifest(p, got, want):
		return "They are not equal types."
	}
	if reason := SameDefinition(s, got, want); reason != "" {
		return reason
	}
	if want.Kind == types.Abstract && want.Immediate > max(got.Immediate, got.ShownImmediacy()) {
		return "The first is not an immediate type."
	}
	if !varianceAllows(got, want) {
		return "Their variances do not agree."
	}
	return ""
}

func (in includer) manifest(p *types.Path, got, want *types.Decl) bool {
	if want.PrivateRow() {
		return in.Matches(types.NewTuple(append(slices.Clip(want.Params), want.Manifest)...), types.NewTuple(append(slices.Clip(got.Params), got.Self)...))
	}
	for t := types.NewCon(p, got.Params...); t != nil; t = types.Reveal(t) {
		if in.same(got.Params, want.Params, []*types.Type{t}, []*types.Type{want.Manifest}) {
			return true
		}
		if want.Abbreviates() {
			break
		}
	}
	return false
}

func (in includer) same(params1, params2, types1, types2 []*types.Type) bool {
	return in.Equivalent(slices.Concat(params1, types1), slices.Concat(params2, types2))
}

// SameDefinition checks that got has the constructors or fields of want, if want
// has any. It returns the reason why not, or "".
func SameDefinition(s *types.Solver, got, want *types.Decl) string {
	in := includer{s}
	switch {
	case want.Kind == types.Abstract:
		return ""
	case got.Kind != want.Kind:
		return "Their kinds differ."
	case got.Kind == types.Extensible && got.Private && !want.Private:
		return "A private type would be revealed."
	case len(got.Constructors) != len(want.Constructors):
		return "They have different numbers of constructors."
	}
	for i, g := range got.Constructors {
		w := want.Constructors[i]
		if g.Name != w.Name {
			return fmt.Sprintf("Constructors number %d have different names, %s and %s.", i+1, g.Name, w.Name)
		}
		params1, params2 := got.Params, want.Params
		if g.Generalized {
			params1, params2 = g.Result.Repr().Args, w.Result.Repr().Args
		}
		if g.Generalized != w.Generalized || !in.arguments(params1, params2, g, w) {
			return fmt.Sprintf("The arguments of the constructor %s differ.", g.Name)
		}
	}
	if reason := in.fields(got.Params, want.Params, got.Fields, want.Fields); reason != "" {
		return reason
	}
	if got.Unboxed != want.Unboxed {
		return "Their internal representations differ: only one of them is unboxed."
	}
	if got.Float != want.Float {
		return "Their internal representations differ: only one of them has unboxed floats."
	}
	return ""
}

func (in includer) arguments(params1, params2 []*types.Type, got, want *types.Constructor) bool {
	if got.Inline != nil && want.Inline != nil {
		return in.fields(params1, params2, got.Inline.Fields, want.Inline.Fields) == "" && in.same(params1, params2, got.Parts(), want.Parts())
	}
	return got.Inline == nil && want.Inline == nil && in.same(params1, params2, got.Args, want.Args)
}

func (in includer) fields(params1, params2 []*types.Type, got, want []*types.Field) string {
	if len(got) != len(want) {
		return "They have different numbers of fields."
	}
	for i, g := range got {
		switch w := want[i]; {
		case g.Name != w.Name:
			return fmt.Sprintf("Fields number %d have different names, %s and %s.", i+1, g.Name, w.Name)
		case g.Mutable != w.Mutable:
			return fmt.Sprintf("The field %s is mutable in only one of them.", g.Name)
		case !in.same(params1, params2, []*types.Type{g.Type}, []*types.Type{w.Type}):
			return fmt.Sprintf("The types of the field %s differ.", g.Name)
		}
	}
	return ""
}

func (in includer) extension(got, want *types.Constructor) bool {
	results1, results2 := []*types.Type{got.Result}, []*types.Type{want.Result}
	return (!got.Private || want.Private) && in.arguments(results1, results2, got, want)
}

// varianceAllows reports whether got bears out the variance that want only declares.
func varianceAllows(got, want *types.Decl) bool {
	hidden := want.Kind == types.Abstract && want.Manifest == nil
	if !hidden && !want.Private && (want.Kind != types.Extensible || want.Manifest != nil) {
		return true
	}
	const signs = types.Positive | types.Negative
	for i := range got.Params {
		g, w := got.VarianceOf(i), want.VarianceOf(i)
		if g&signs&^w != 0 || (hidden || want.PrivateRow()) && w&types.Injective&^g != 0 {
			return false
		}
		if want.Kind == types.Extensible && !want.Private && g&signs != w&signs {
			return false
		}
	}
	return true
}
