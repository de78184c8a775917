package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// Recursive modules are typed as in Leroy's "A proposal for recursive modules in Objective Caml" (2003).

// recSignatures declares the modules. Their types are first only outlined, and then
// translated twice, each time in the light of the last.
func (c *checker) recSignatures(s *items, group *ast.RecModules) []*types.Path {
	scope, idents := c.NewScope(), make([]*types.Path, len(group.Modules))
	for i, m := range group.Modules {
		idents[i] = newModule(m.Name.Text, scope, &types.ModuleType{})
		if idents[i].Param = true; m.Name.Text != "_" {
			c.declare(s, m.Span, idents[i], defined)
		}
	}
	outlining := c.outlining
	for round, translate := range [...]func(ast.ModuleType) *types.ModuleType{c.outline, c.moduleType, c.moduleType} {
		c.outlining = outlining || round < 2
		var next []*types.ModuleType
		for _, m := range group.Modules {
			next = append(next, translate(m.Type))
		}
		for i, ident := range idents {
			ident.Redefine(next[i])
		}
		c.knotted = true
		for i, ident := range idents {
			c.checkKnots(group.Modules[i].Type.Base().Span, ident, idents)
		}
	}
	return idents
}

// checkKnots checks the types of a module that may refer to itself, through those of a group.
func (c *checker) checkKnots(at diag.Span, module *types.Path, group []*types.Path) {
	ours := func(p *types.Path) bool {
		return p.Mentions(func(q *types.Path) bool { return slices.Contains(group, q) })
	}
	eachType(module, func(p *types.Path) { c.checkRecursion(at, p, ours) })
	if !c.outlining {
		eachType(module, func(p *types.Path) { c.checkReexport(at, p.Decl()) })
	}
}

// checkInstance checks a module type whose parameter has been replaced, if it may hold recursive modules.
func (c *checker) checkInstance(at diag.Span, m *types.ModuleType) {
	if c.knotted && !c.outlining {
		module := newModule("", c.Level, m)
		eachType(module, func(p *types.Path) {
			if p.Parent != module {
				c.checkRecursion(at, p, func(q *types.Path) bool { return q.Root() == module })
			}
		})
	}
}

func eachType(module *types.Path, visit func(*types.Path)) {
	if m := module.ModuleType().Unfold(); m.Kind == types.Structure {
		for _, item := range m.Signature.Items() {
			switch item.Space {
			case types.TypeName:
				visit(module.Child(item.Space, item.Name))
			case types.ModuleName:
				eachType(module.Child(item.Space, item.Name), visit)
			}
		}
	}
}

// outline gives the modules, module types and classes of a module type, and its types as abstract ones.
func (c *checker) outline(m ast.ModuleType) *types.ModuleType {
	defer c.env.restore(c.env.mark())
	switch m := m.(type) {
	case *ast.Signature:
		s := newItems()
		for _, item := range m.Items {
			c.outlineItem(s, item)
		}
		_, result := s.finish()
		return result
	case *ast.FunctorType:
		var param *types.Path
		if m.Param != nil {
			param = newModule(m.Param.Name.Text, c.NewScope(), c.outline(m.Param.Type))
			param.Param = true
			c.env.add(param)
		}
		return &types.ModuleType{Kind: types.Functor, Param: param, Result: c.outline(m.Result)}
	case *ast.With:
		for _, constraint := range m.Constraints {
			c.refuseUnready(constraint.Module)
		}
		return c.outline(m.Type)
	default:
		return c.moduleType(m)
	}
}

// refuseUnready refuses a path, which may be nil, into a recursive module that has no outline yet.
func (c *checker) refuseUnready(p *ast.Path) {
	root := p
	for root != nil && root.Parent != nil {
		root = root.Parent
	}
	if root == nil {
		return
	}
	if found, _ := c.env.find(types.ModuleName, root.Name); found != nil && found.Param && found.ModuleType().Kind == types.Opaque {
		fail(p.Span, "Illegal recursive module reference")
	}
}

func (c *checker) outlineItem(s *items, item ast.Item) {
	// A name may be taken, by what a constraint that is left out here would remove.
	add := func(ident *types.Path) { c.declare(s, item.Base().Span, ident, included) }
	abstract := func(space types.Space, name ast.Name, arity int, manifest *types.Type) {
		ident := types.NewIdent(space, name.Text, c.NewScope())
		add(ident.Define((&types.Decl{Params: genericVars(arity), Manifest: manifest}).Seal(ident)))
	}
	switch item := item.(type) {
	case *ast.Types:
		for _, d := range item.Decls {
			abstract(types.TypeName, d.Name, len(d.Params), nil)
		}
	case *ast.Classes:
		for _, d := range item.Decls {
			self := types.NewRow(types.Object, types.Generic, types.Bounds{Open: true}, nil)
			abstract(types.TypeName, d.Name, len(d.Params), nil)
			abstract(types.ClassTypeName, d.Name, len(d.Params), types.NewBody(self, nil))
		}
	case *ast.ModuleDecl:
		add(newModule(item.Name.Text, c.NewScope(), c.outline(item.Type)))
	case *ast.RecModules:
		for _, m := range item.Modules {
			add(newModule(m.Name.Text, c.NewScope(), c.outline(m.Type)))
		}
	case *ast.ModuleTypeDecl:
		m := &types.ModuleType{}
		if item.Type != nil {
			m = c.outline(item.Type)
		}
		add(types.NewIdent(types.ModuleTypeName, item.Name.Text, c.NewScope()).Define(m))
	case *ast.IncludeType:
		c.include(s, item.Span, requireSignature(item.Type.Base().Span, c.outline(item.Type)), included)
	case *ast.Open, *ast.ModuleSubst:
		c.signatureItem(s, item)
	}
}

func (c *checker) recModules(s *items, group *ast.RecModules) {
	idents, result := c.recSignatures(s, group), &typed.RecModules{}
	outer := c.recursion
	for i, m := range group.Modules {
		r := &recursion{outer: outer, group: idents, self: idents[i]}
		c.recursion, c.anchor = r, idents[i]
		body, _ := c.module(m.Module)
		for _, ident := range r.joined {
			own := *ident.Decl()
			own.Manifest = nil
			ident.Redefine(own.Map(ident, func(t *types.Type) *types.Type { return t }))
		}
		result.Modules = append(result.Modules, &typed.RecModule{Var: idents[i], Module: body, Uses: r.uses})
	}
	c.recursion, c.anchor = outer, nil
	c.includeRecursively(group, result.Modules)
	for _, ident := range idents {
		ident.Param = false
	}
	s.code = append(s.code, result)
}

// recursion is what is noted while the body of a recursive module is typed.
type recursion struct {
	outer *recursion
	group []*types.Path
	self  *types.Path
	// uses lists the places in group of the modules that the body needs at run time.
	uses []int
	// joined lists the body's own types that are, for now, equal to those of self.
	joined []*types.Path
}

// use notes a path that is needed at run time.
func (r *recursion) use(p *types.Path) {
	for ; r != nil; r = r.outer {
		if i := slices.Index(r.group, p.Root()); i >= 0 && !slices.Contains(r.uses, i) {
			r.uses = append(r.uses, i)
		}
	}
}

// join makes a new type of a recursive module's body equal to the one that the module shows.
func (c *checker) join(anchor, ident *types.Path) {
	if anchor == nil || ident.Decl().Manifest != nil {
		return
	}
	d := *ident.Decl()
	if shown := anchor.Find(types.TypeName, ident.Name); shown != nil && len(shown.Decl().Params) == len(d.Params) && (!d.Private || d.Kind != types.Abstract) {
		d.Manifest = types.NewCon(shown, d.Params...)
		ident.Redefine(d.Map(ident, func(t *types.Type) *types.Type { return t }))
		c.recursion.joined = append(c.recursion.joined, ident)
	}
}

// includeRecursively checks each body against its signature. Inside both, the modules'
// names stand for the bodies themselves, unrolled once for each module of the group.
func (c *checker) includeRecursively(group *ast.RecModules, modules []*typed.RecModule) {
	var unrolled *types.Subst
	actual := func(m *typed.RecModule) *types.ModuleType {
		if unrolled == nil {
			return m.Module.ModuleBase().Type
		}
		return modtype.Strengthen(unrolled.ModuleType(m.Module.ModuleBase().Type), unrolled.Path(m.Var), false)
	}
	for range modules {
		next := types.NewSubst()
		for _, m := range modules {
			next.Bind(m.Var, newModule(m.Var.Name, m.Var.Scope, actual(m)))
		}
		unrolled = next
	}
	for i, m := range modules {
		at := group.Modules[i].Module.Base().Span
		c.at = at
		coercion, bad := modtype.Include(c.Solver, actual(m), unrolled.ModuleType(m.Var.ModuleType()))
		if bad != nil {
			panic(diag.Errorf(at, "Signature mismatch:\n%s", bad))
		}
		m.Module = coerce(m.Module, at, m.Var.ModuleType(), coercion)
	}
}
