package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/types"
)

// find resolves a name that is not a module's, or returns nil. The modules on the way must exist.
func (c *checker) find(space types.Space, p *ast.Path) *types.Path {
	if p.Parent != nil {
		return c.lookupStructure(p.Parent, p.Span).Find(space, p.Name)
	}
	found, _ := c.env.find(space, p.Name)
	return found
}

// lookup is like find, but a name that is unbound is an error.
func (c *checker) lookup(space types.Space, p *ast.Path) *types.Path {
	found := c.find(space, p)
	if found == nil {
		what := modtype.SpaceName(space)
		if space == types.TypeName {
			what = "type constructor"
		}
		panic(c.unbound(what, space, p))
	}
	c.uses(p, p.Span, found)
	return found
}

// uses notes, for warnings, that a name which is part of the one at a place has been taken to mean found.
func (c *checker) uses(p *ast.Path, at diag.Span, found *types.Path) {
	if p.Parent == nil {
		c.env.reached(found)
	}
	c.Watch.Use(at, found)
}

// open brings the items of the module p into scope, for the phrase at a place.
func (c *checker) open(at diag.Span, p *ast.Path, bang bool) {
	c.env.open(c.lookupStructure(p, p.Span), c.Watch.Open(at, p, bang))
}

func (c *checker) unbound(what string, space types.Space, p *ast.Path) *diag.Diagnostic {
	err := diag.Errorf(p.Span, "Unbound %s %s", what, p)
	if p.Parent != nil && p.Parent.Name == "Domain" && (p.Name == "spawn" || p.Name == "join") {
		return err.WithHint("%s is not supported: a program has one thread.", p)
	}
	if p.Parent != nil {
		return err.WithSpelling(p.Name, namesIn(c.lookupStructure(p.Parent, p.Span), space))
	}
	for _, b := range slices.Backward(c.defining) {
		if v := b.find(p.Name); v != nil && space == types.ValueName {
			return err.WithHint("If this is a recursive definition, add the 'rec' keyword on line %d.", v.at.Position().Line)
		}
	}
	if why := whyAbsent(p.Name); why != "" && space == types.ModuleName {
		return err.WithHint("%s", why)
	}
	names := c.env.names(space)
	if space == types.ModuleName {
		names = append(names, c.Units...)
	}
	return err.WithSpelling(p.Name, names)
}

// lookupModule resolves a module's name. The result may be an alias. An error
// is reported at the whole name of which p is the start.
func (c *checker) lookupModule(p *ast.Path, at diag.Span) *types.Path {
	var found *types.Path
	var hint string
	switch {
	case p.Arg != nil:
		return c.lookupApplication(p, at)
	case p.Parent != nil:
		found = c.lookupStructure(p.Parent, at).Find(types.ModuleName, p.Name)
	default:
		found, hint = c.findRoot(p.Name)
	}
	if found == nil {
		err := c.unbound("module", types.ModuleName, p)
		if err.Span = at; hint != "" {
			err.Suggestion = hint
		}
		panic(err)
	}
	c.uses(p, at, found)
	return found
}

// findRoot resolves a module's name that has no dot. A unit hides a module of
// the prelude, but none that the program has defined or opened.
func (c *checker) findRoot(name string) (found *types.Path, hint string) {
	found, from := c.env.find(types.ModuleName, name)
	if found == nil || from == 1 && c.Prelude != nil || isLater(found) {
		var unit *types.Path
		if unit, hint = c.Unit(name); unit != nil {
			return unit, ""
		}
	}
	return found, hint
}

func (c *checker) lookupApplication(p *ast.Path, at diag.Span) *types.Path {
	functor, arg := c.lookupModule(p.Parent, at).Canonical(), c.lookupModule(p.Arg, at).Canonical()
	switch m := functor.ModuleType().Resolve(); {
	case m.Kind != types.Functor:
		fail(at, "The module %s is not a functor, it cannot be applied", p.Parent)
	case m.Param == nil:
		fail(at, "The functor %s is generative, it cannot be applied in type expressions", p.Parent)
	case !c.outlining:
		if _, bad := modtype.IncludePath(c.Solver, arg, m.Param.ModuleType()); bad != nil {
			fail(at, "The type of %s does not match %s's parameter:\n%s", p.Arg, p.Parent, bad)
		}
		c.checkInstance(at, functor.Apply(arg).ModuleType())
	}
	return functor.Apply(arg)
}

// lookupStructure returns the canonical path of a module that has components.
func (c *checker) lookupStructure(p *ast.Path, at diag.Span) *types.Path {
	named := c.lookupModule(p, at)
	module := named.Canonical()
	switch module.ModuleType().Resolve().Kind {
	case types.Structure:
		c.Watch.Enter(at, named)
	case types.Functor:
		fail(at, "The module %s is a functor, it cannot have any components", p)
	default:
		fail(at, "The module %s is abstract, it cannot have any components", p)
	}
	return module
}

// atRunTime refuses a path that only types can use, and notes any other.
func (c *checker) atRunTime(p *types.Path, at diag.Span) *types.Path {
	if c.recursion != nil && (p.Space != types.ValueName || p.Value().Primitive == "") {
		c.recursion.use(p)
	}
	for q := p; q.Parent != nil; q = q.Parent {
		if q.Arg != nil {
			fail(at, "%s is reached through a functor application, and has no value\nBind the application to a module name first.", types.PathName(p))
		}
	}
	return p
}
