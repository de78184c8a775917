// Package typing infers the types of a compilation unit, as OCaml 4.13 does, and
// makes the typed tree.
//
//	let twice f x = f (f x)   ⇒   val twice : ('a -> 'a) -> 'a -> 'a
//
// Generalisation goes by levels (Rémy, 1992). The type that a place expects is
// passed inwards, in OCaml's order: that order decides which constructor or field
// an ambiguous name means, and where an error is reported. The first error ends
// the work.
package typing

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/front/warn"
)

// Context is what surrounds a unit.
type Context struct {
	Universe *types.Universe
	// Solver is one for all the units that share the Universe.
	Solver   *types.Solver
	WordBits int
	// Library admits the externals that only the standard library may declare.
	Library bool
	// Standard finds the standard library's units, whatever the source may name.
	Standard external.Library
	// Prelude is the module that is open from the start, or nil.
	Prelude *types.Path
	// Unit returns the unit that a module's name stands for. If there is none, it
	// may give a hint for the error.
	Unit func(name string) (unit *types.Path, hint string)
	// Units lists names of units, for suggestions.
	Units []string
	// Watch, if set, is told what the file declares and uses.
	Watch *warn.Watcher
}

type checker struct {
	Context
	*types.Solver
	env *env
	// at is about where the work is, for errors that arise deep inside an operation.
	at diag.Span
	// named holds the type variables of the annotations in the item in hand.
	named *typeVars
	// weak lists the types of the structures' values that were not fully generalised.
	weak []*types.Type
	// applicative is set in the body of an applicative functor.
	applicative bool
	reason      reason
	// defining holds the variables of the bindings whose expressions are being typed.
	defining []*binder
	// judged tells which of the expressions that were generalised are expansive.
	judged map[typed.Expr]bool
	// tags lists the patterns of polymorphic variants.
	tags []*typed.TagPattern
	// knotted says that the unit has recursive modules, which a functor may tie into a cyclic type.
	knotted bool
	// outlining is set while recursive modules are known only in outline.
	outlining bool
	recursion *recursion
	// anchor is the path, inside a recursive module, of the module that is about to be typed.
	anchor *types.Path
	// pending finds a class that is being typed by any of its names, and class is the innermost.
	pending map[*types.Path]*pendingClass
	class   *pendingClass
	// inside is the object whose method is being typed, and roles tells the names that objects bind.
	inside *objectScope
	roles  map[*types.Path]*role

	// unnamedRows counts the last variables of a Poly, which are rows that hold those that it names.
	unnamedRows map[*types.Type]int
	externals   []typed.External
	tailModCons map[*types.Path]*typed.Function
}

func newChecker(ctx Context, file *ast.File) *checker {
	c := &checker{Context: ctx, Solver: ctx.Solver, env: newEnv(), judged: map[typed.Expr]bool{}, at: diag.WholeFile(file.Source.Path)}
	c.pending, c.roles = map[*types.Path]*pendingClass{}, map[*types.Path]*role{}
	c.tailModCons, c.unnamedRows = map[*types.Path]*typed.Function{}, map[*types.Type]int{}
	if c.NewScope(); c.Watch == nil {
		c.Watch = warn.New(file, warn.Silent())
	}
	c.Included = func(a, b *types.Type) bool { return modtype.PackageIncluded(ctx.Solver, a, b) }
	for _, item := range ctx.Universe.Items {
		c.env.add(item)
	}
	if ctx.Prelude != nil {
		c.env.open(ctx.Prelude, nil)
	}
	return c
}

// explainLimit, when deferred, turns the panic of a type that is too large into an error.
func (c *checker) explainLimit() {
	switch r := recover(); r.(type) {
	case nil:
	case types.TooLarge:
		panic(TooLarge(c.at))
	default:
		panic(r)
	}
}

// TooLarge is the error for a type beyond the limit on size.
func TooLarge(at diag.Span) *diag.Diagnostic {
	return diag.Errorf(at, "A type or a signature is too large here: the limit on type size is %d nodes", types.MaxSize)
}

// Interface types an .mli file.
func Interface(ctx Context, file *ast.File) (declared *Declared, err error) {
	defer diag.Catch(&err)
	c := newChecker(ctx, file)
	defer c.explainLimit()
	m, spans := c.signature(file.Signature)
	return &Declared{Signature: m.Signature, path: file.Source.Path, spans: spans}, nil
}

// Declared is a unit's .mli file.
type Declared struct {
	Signature *types.Signature
	path      string
	spans     func(*types.Path) diag.Span
}

// Implementation types the .ml file of the unit with that name. If the unit has
// no .mli file, declared is nil.
func Implementation(ctx Context, name string, file *ast.File, declared *Declared) (unit *typed.Unit, err error) {
	defer diag.Catch(&err)
	c := newChecker(ctx, file)
	defer c.explainLimit()
	whole := c.at
	body, spans := c.structure(whole, file.Structure, nil)
	c.checkTags()
	if declared == nil {
		c.requireGeneralized(body.Type, spans)
		return &typed.Unit{Name: name, Module: body, Signature: body.Type.Signature, Solver: c.Solver, Externals: c.externals, TailModCons: c.tailModCons}, nil
	}
	want := &types.ModuleType{Kind: types.Structure, Signature: declared.Signature}
	c.at = whole
	coercion, bad := modtype.Include(c.Solver, body.Type, want)
	if bad != nil {
		fault := diag.Errorf(whole, "The implementation %s does not match the interface %s:\n%s", file.Source.Path, declared.path, bad)
		fault = fault.WithNote(declared.spans(bad.Item), "Expected declaration")
		if body.Type.Signature.Find(bad.Item.Space, bad.Item.Name) != nil {
			fault = fault.WithNote(spans(bad.Item), "Actual declaration")
		}
		return nil, fault
	}
	want, coercion = modtype.Provided(want, coercion)
	return &typed.Unit{Name: name, Module: coerce(body, whole, want, coercion), Signature: want.Signature, Solver: c.Solver, Externals: c.externals, TailModCons: c.tailModCons}, nil
}

// builtin applies a predefined type.
func (c *checker) builtin(b types.Builtin, args ...*types.Type) *types.Type {
	return c.Universe.Type(b, args...)
}
