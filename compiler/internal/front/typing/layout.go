package typing

import (
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// setLayout decides how the values of a new type are held.
func setLayout(written *ast.TypeDecl, d *types.Decl) {
	if written.Immediate {
		d.Immediate = types.Always
	} else if written.Immediate64 {
		d.Immediate = types.On64Bits
	}
	if d.Unboxed = written.Unboxed; d.Unboxed {
		if reason := whyBoxed(d); reason != "" {
			fail(written.Span, "This type cannot be unboxed because %s.", reason)
		}
	}
	d.Float = d.Kind == types.Record && !d.Unboxed && !slices.ContainsFunc(d.Fields, func(f *types.Field) bool {
		return !types.Unwrapped(f.Type).Is(types.Float)
	})
}

func whyBoxed(d *types.Decl) string {
	fields := d.Fields
	if len(d.Constructors) == 1 && d.Constructors[0].Inline != nil {
		fields = d.Constructors[0].Inline.Fields
	}
	switch {
	case d.Kind == types.Abstract:
		return "it is abstract"
	case d.Kind == types.Extensible:
		return "extensible variant types cannot be unboxed"
	case len(d.Constructors) > 1:
		return "it has more than one constructor"
	case len(d.Parts()) != 1:
		return "it does not hold exactly one value"
	case len(fields) == 1 && fields[0].Mutable:
		return "it is mutable"
	default:
		return ""
	}
}

// checkLayout checks what a declaration promises, once its group is defined.
func checkLayout(written *ast.TypeDecl, d *types.Decl) {
	if d.Immediate > d.ShownImmediacy() && (d.Kind != types.Abstract || d.Manifest != nil) {
		fail(written.Span, "Types marked with the immediate attribute must be non-pointer types like int or bool.")
	}
	if !d.Unboxed || d.Kind != types.Variant || !d.Constructors[0].Generalized {
		return
	}
	// An array is flat if its first element is a float, so no type may have both floats and other values.
	content, shown := types.Unwrapped(d.Parts()[0]), types.Vars(d.Constructors[0].Result)
	hidden := slices.ContainsFunc(types.Vars(content), func(v *types.Type) bool { return !slices.Contains(shown, v) })
	cyclic := content.Kind == types.Con && content.Path.Decl().Unboxed
	if hidden && !cyclic && hasExistentials(d.Constructors[0]) && types.Classify(content) == types.AnyClass {
		fail(written.Span, "This type cannot be unboxed because it might contain both float and non-float values,\n"+
			"depending on the instantiation of an existential variable.\nYou should annotate it with [@@ocaml.boxed].")
	}
}
