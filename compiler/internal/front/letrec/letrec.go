// Package letrec decides which recursive definitions can be evaluated, and how.
// It follows the modes of Reynaud, Scherer and Yallop, "A practical mode system
// for recursive definitions" (2021), as OCaml does.
//
//	let rec ones = 1 :: ones   ⇒   a block of 2 fields
//	let rec n = n + 1          ⇒   an error
package letrec

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// Kind tells what a right-hand side gives.
type Kind uint8

// The kinds of right-hand side.
const (
	// Independent ones mention nothing that the let rec defines.
	Independent Kind = iota
	// Function is a fun, as it stands.
	Function
	// Closure gives a function, after other work.
	Closure
	// Block gives a new block whose size is known.
	Block
	// Other gives a value that holds nothing that the let rec defines.
	Other
)

// Plan is what is known of one right-hand side before it is evaluated.
type Plan struct {
	Kind Kind
	// Size is the number of a Block's fields.
	Size int
}

// Check gives a plan for each of the bindings of one let rec.
func Check(bindings []typed.Binding) ([]Plan, *diag.Diagnostic) {
	defined := map[*types.Path]bool{}
	for _, b := range bindings {
		if v, named := b.Pattern.(*typed.VarPattern); named {
			defined[v.Var] = true
		}
	}
	plans := make([]Plan, len(bindings))
	for i, b := range bindings {
		if _, plain := b.Expr.(*typed.Function); plain {
			plans[i].Kind = Function
			continue
		}
		u, strongest := uses{}, ignored
		u.expr(b.Expr, returned)
		for ident, m := range u {
			if defined[ident] {
				strongest = max(strongest, m)
			}
		}
		switch plan := (results{}).of(b.Expr); {
		case strongest == ignored && plan.Kind != Block && (plan.Kind != Closure || len(bindings) == 1):
			// ocamlopt makes blocks and closures after the rest, even those that need not wait.
		case strongest > guarded || plan.Kind == Independent:
			return nil, diag.Errorf(b.Expr.Base().Span, "This kind of expression is not allowed as right-hand side of `let rec'")
		default:
			plans[i] = plan
		}
	}
	return plans, nil
}

// results holds the plans of local variables.
type results map[*types.Path]Plan

// of gives the zero Plan if only evaluating e can tell what it gives.
func (r results) of(e typed.Expr) Plan {
	switch e := e.(type) {
	case *typed.Ident:
		return r[e.Path]
	case *typed.Let:
		for _, b := range e.Bindings {
			if v, named := b.Pattern.(*typed.VarPattern); named {
				r[v.Var] = r.of(b.Expr)
			}
		}
		return r.of(e.Body)
	case *typed.Sequence:
		return r.of(e.Second)
	case *typed.LetItem:
		return r.of(e.Body)
	case *typed.Function:
		return Plan{Kind: Closure}
	case *typed.Apply:
		if makesRef(e) {
			return Plan{Block, 1}
		} else if slices.Contains(e.Args, nil) {
			return Plan{Kind: Closure}
		}
	case *typed.Lazy:
		return Plan{Block, 1}
	case *typed.Tuple:
		return Plan{Block, len(e.Parts)}
	case *typed.Tag:
		if e.Arg == nil {
			return Plan{Kind: Other}
		}
		return Plan{Block, 2}
	case *typed.Pack:
		return packed(e.Module)
	case *typed.Construct:
		if owner := e.Constructor.Owner; owner != nil && owner.Unboxed {
			return r.of(e.Args[0])
		}
		if e.Constructor.Inline != nil {
			if _, named := e.Args[0].(*typed.Ident); named {
				return Plan{} // The block exists already.
			}
		}
		return constructed(e.Constructor)
	case *typed.Record:
		if e.Decl.Unboxed {
			return r.of(e.Fields[0])
		}
		if !e.Decl.Float {
			return Plan{Block, len(e.Fields)}
		}
		return Plan{Kind: Other}
	case *typed.Array:
		if len(e.Elements) > 0 && holdsPointers(e) {
			return Plan{Block, len(e.Elements)}
		}
		return Plan{Kind: Other}
	case *typed.Const, *typed.For, *typed.While, *typed.SetField:
		return Plan{Kind: Other}
	}
	return Plan{}
}

// packed knows the size of a module that is built on the spot.
func packed(m typed.Module) Plan {
	sig := m.ModuleBase().Type.Resolve().Signature
	for coerced, is := m.(*typed.Coerce); is && coerced.Coercion == nil; coerced, is = m.(*typed.Coerce) {
		m = coerced.Module
	}
	switch m.(type) {
	case *typed.Structure, *typed.Coerce:
		if sig != nil && len(sig.Fields()) > 0 {
			return Plan{Block, len(sig.Fields())}
		}
	}
	return Plan{}
}

func constructed(c *types.Constructor) Plan {
	size := len(c.Parts())
	if size == 0 {
		return Plan{Kind: Other}
	}
	if c.Owner == nil {
		return Plan{Block, size + 1}
	}
	tag := 0
	for _, earlier := range c.Owner.Constructors[:c.Index] {
		tag += min(len(earlier.Args), 1)
	}
	if tag >= layout.WideTag {
		size++
	}
	return Plan{Block, size}
}

func makesRef(e *typed.Apply) bool {
	return len(e.Args) == 1 && external.RoleOf(e.Func) == external.MakeRef
}

// holdsPointers reports whether making the array needs no look at its elements.
func holdsPointers(e *typed.Array) bool {
	kind := shape.ArrayKind(e.Type)
	return kind == prim.PointerArray || kind == prim.IntArray
}

// CheckClasses refuses a group of classes in which one is needed before it is defined.
func CheckClasses(group *typed.Classes) *diag.Diagnostic {
	for _, class := range group.Classes {
		u := uses{}
		lets, _ := class.Prelude()
		for _, let := range slices.Backward(lets) {
			u.bindings(let.Bindings, let.Rec, returned)
		}
		if slices.ContainsFunc(group.Classes, func(other typed.Class) bool { return u[other.Var] > guarded }) {
			return diag.Errorf(class.Expr.Base().Span, "This kind of recursive class expression is not allowed")
		}
	}
	return nil
}
