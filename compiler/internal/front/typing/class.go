package typing

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/letrec"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// pendingClass is one of a group that is being typed. Until the group ends, the type of
// its objects abbreviates a row that is still unknown, and all its uses have the same arguments.
type pendingClass struct {
	written *ast.ClassDecl
	// ident is nil for a class type.
	ident, typeIdent, objects *types.Path
	level                     types.Level
	vars                      *typeVars
	params                    []*types.Type
	// class is its type, once that is known, and maker the type of new.
	class, maker *types.Type
	expr         typed.Expr
	made         bool
	subclass     *subclassUse
	// coerced lists the places where self is coerced to the type of the objects.
	coerced []diag.Span
}

// subclassUse is what #c stands for, in the group of c.
type subclassUse struct {
	written *ast.SubclassType
	args    []*types.Type
	self    *types.Type
}

// classes types a group of classes, class declarations or class types. Each also
// declares a class type and the type of its objects.
func (c *checker) classes(s *items, item *ast.Classes) {
	scope, named := c.NewScope(), c.named
	outer := c.Enter()
	group := make([]*pendingClass, len(item.Decls))
	for i, written := range item.Decls {
		group[i] = c.announce(s, written, item.Types, scope)
	}
	for _, p := range group {
		c.at, c.named = p.written.Span, p.vars
		c.inferClass(p)
		checkConfined(p, group)
	}
	c.named = named
	c.Leave(outer)
	code := &typed.Classes{}
	for _, p := range group {
		if p.expr != nil {
			code.Classes, code.Recursive = append(code.Classes, typed.Class{Var: p.ident, Expr: p.expr}), code.Recursive || p.made
			c.restrictPrelude(code.Classes[len(code.Classes)-1])
		}
	}
	c.defineClasses(group)
	if code.Classes != nil {
		if early := letrec.CheckClasses(code); early != nil {
			panic(early)
		}
		s.code = append(s.code, code)
	}
}

func (c *checker) announce(s *items, written *ast.ClassDecl, typeOnly bool, scope types.Level) *pendingClass {
	p := &pendingClass{written: written, level: c.Level, vars: c.newTypeVars()}
	p.params = c.typeParams(written.Params, p.vars)
	ident := func(space types.Space, d *types.Decl) *types.Path {
		ident := types.NewIdent(space, written.Name.Text, scope)
		c.pending[ident] = p
		c.declare(s, written.Span, ident.Define(d.Seal(ident)), defined)
		return ident
	}
	if !typeOnly {
		p.ident = ident(types.ClassName, types.Unknown(types.ClassName).(*types.Decl))
	}
	p.typeIdent = ident(types.ClassTypeName, types.Unknown(types.ClassTypeName).(*types.Decl))
	p.objects = ident(types.TypeName, &types.Decl{Params: c.newVars(len(p.params)), Manifest: types.NewRow(types.Object, c.Level, types.Bounds{Open: true}, nil)})
	p.maker = c.approximateMaker(written.Expr, p.objects.Decl().Self)
	return p
}

// approximateMaker gives new the labels that the form of a class shows.
func (c *checker) approximateMaker(class ast.Expr, objects *types.Type) *types.Type {
	switch class := class.(type) {
	case *ast.Fun:
		label := types.Label(class.Label)
		return types.NewArrow(label, c.parameterType(label), c.approximateMaker(class.Body, objects))
	case *ast.Let:
		return c.approximateMaker(class.Body, objects)
	case *ast.ClassConstraint:
		return c.approximateMaker(class.Class, objects)
	case *ast.Object:
		return objects
	default:
		return c.NewVar()
	}
}

// maker is the type of a class with result in the place of its Body.
func maker(class, result *types.Type) *types.Type {
	if class = class.Repr(); class.Kind == types.Arrow {
		return types.NewArrow(class.Label(), class.Args[0], maker(class.Args[1], result))
	}
	return result
}

// inferClass types a class, and makes what the group has assumed of it true.
func (c *checker) inferClass(p *pendingClass) {
	var class *types.Type
	at, enclosing := p.written.Span, c.class
	if c.class = p; p.written.Expr != nil {
		p.expr, class = c.infer(p.written.Expr)
	} else {
		class = c.classType(p.written.Type, p.vars)
	}
	c.class, p.class = enclosing, c.completed(at, class)
	if names := virtualMembers(p.class); names != "" && !p.written.Virtual {
		fail(at, "This class should be virtual. The following are undefined: %s", names)
	}
	c.collapse(p)
	closed, params := c.WithNewSelf(p.class, p.params)
	types.Self(closed).Close()
	objects := p.objects.Decl()
	c.unify(at, phrasing{"The abbreviation " + p.objects.Name + " has the parameters", "but is used with"}, types.NewTuple(params...), types.NewTuple(objects.Params...))
	c.unify(at, phrasing{"The abbreviation " + p.objects.Name + " expands to type", "but is used with type"}, types.Self(closed), objects.Manifest)
	c.unify(at, phrasing{"The expression \"new " + p.objects.Name + "\" has type", "but is used with type"}, maker(closed, objects.Self), p.maker)
	if p.subclass != nil {
		c.settleSubclass(p)
	}
	for _, at := range p.coerced {
		if c.Subtype(types.Self(p.class), objects.Self) != nil {
			fail(at, "The type of self cannot be coerced to the type of the current class, %s.\nSome occurrences are contravariant.", p.objects.Name)
		}
	}
}

func (c *checker) settleSubclass(p *pendingClass) {
	open, params := c.WithNewSelf(p.class, p.params)
	use := p.subclass
	c.unify(use.written.Span, typeClash, types.NewTuple(append(use.args, use.self)...), types.NewTuple(append(params, types.Self(open))...))
}

// checkConfined checks that no other class of the group has come to mention p's type of self.
func checkConfined(p *pendingClass, group []*pendingClass) {
	for _, other := range group {
		if other != p && slices.Contains(types.Vars(other.maker, cmp.Or(other.class, other.maker)), types.Self(p.class)) {
			fail(p.written.Span, "Self type cannot escape its class, but the class %s has it in its type", other.objects.Name)
		}
	}
}

// collapse unifies the types that a tag's argument must have at once, since a class's constraints are checked by unification.
func (c *checker) collapse(p *pendingClass) {
	for _, row := range types.Vars(p.params...) {
		if row.Kind != types.Tags {
			continue
		}
		for _, e := range row.Entries() {
			for _, t := range e.Types {
				c.unify(p.written.Span, phrasing{"The constraints of this class have a conjunction of", "with"}, e.Types[0], t)
			}
		}
	}
}

// completed takes in what the type of self has gained since the class's body ended.
func (c *checker) completed(at diag.Span, class *types.Type) *types.Type {
	table := &memberTable{types.Self(class), map[string]*types.Entry{}}
	if !table.self.IsVariable() {
		fail(at, "The type of self in this class, %s, is closed", show(table.self))
	}
	for _, e := range types.BodyOf(class).Entries()[1:] {
		table.members[e.Name] = &e
	}
	return maker(class, c.body(at, table))
}

// restrictPrelude applies the value restriction to the definitions with which a class begins.
func (c *checker) restrictPrelude(class typed.Class) {
	for let, is := class.Expr.(*typed.Let); is; let, is = let.Body.(*typed.Let) {
		for _, b := range let.Bindings {
			c.restrictValue(b.Expr, b.Pattern.Base().Type)
		}
	}
}

func (c *checker) defineClasses(group []*pendingClass) {
	written, objects := make([]*ast.TypeDecl, len(group)), make([]*types.Decl, len(group))
	for _, p := range group {
		if self := types.Self(p.class); self.IsVariable() {
			self.EndSelf()
		}
		d := p.objects.Decl()
		c.Generalize(types.NewTuple(slices.Concat(p.params, d.Params, []*types.Type{p.class, d.Manifest})...))
	}
	for i, p := range group {
		checkClosed(p)
		d := &types.Decl{Params: p.objects.Decl().Params, Manifest: p.objects.Decl().Manifest.Repr()}
		p.objects.Redefine(d.Seal(p.objects))
		d.NameItself()
		for ident, manifest := range map[*types.Path]*types.Type{p.ident: p.class, p.typeIdent: types.BodyOf(p.class)} {
			if delete(c.pending, ident); ident != nil {
				ident.Redefine((&types.Decl{Params: p.params, Manifest: manifest, Virtual: p.written.Virtual}).Seal(ident))
			}
		}
		delete(c.pending, p.objects)
		written[i], objects[i] = &ast.TypeDecl{Node: p.written.Node, Params: p.written.Params}, d
	}
	c.inferVariance(written, objects)
}

// checkClosed checks that a class's type is general, and that its parameters determine its public methods.
func checkClosed(p *pendingClass) {
	self := types.Self(p.class)
	if !self.IsVariable() || len(types.Unknowns(types.NewTuple(append(slices.Clip(p.params), p.class)...))) > 0 {
		fail(p.written.Span, "The type of this class, %s,\ncontains type variables that cannot be generalized", (&types.Printer{Weak: true}).Type(p.class))
	}
	bound := types.Vars(p.params...)
	for _, e := range self.Entries() {
		for _, v := range types.VarsOutside(self, e.Types...) {
			if !slices.Contains(bound, v) {
				var printer types.Printer
				fail(p.written.Span, "Some type variables are unbound in this type.\nThe method %s has type %s where %s is unbound", e.Name, printer.Type(e.Types[0]), printer.Type(v))
			}
		}
	}
}

func (c *checker) classConstraint(e *ast.ClassConstraint, node typed.Node) typed.Expr {
	result, got := c.infer(e.Class)
	want := c.classType(e.Type, c.named)
	gots, wants, reason := modtype.Correspond(got, want, true)
	if reason == "" && c.Unify(types.NewTuple(gots...), types.NewTuple(wants...)) != nil {
		reason = "The types of their parameters or members differ."
	}
	if reason != "" {
		var p types.Printer
		fail(e.Class.Base().Span, "The class type\n  %s\nis not matched by the class type\n  %s\n%s", p.Type(got), p.Type(want), reason)
	}
	c.expect(e.Span, want, node.Type)
	return setApart(result)
}

func (c *checker) instantiateClass(e *ast.New, node typed.Node) typed.Expr {
	path := c.atRunTime(c.lookup(types.ClassName, e.Class), e.Span)
	pending, virtual := c.pending[path], path.Decl().Virtual
	if virtual || pending != nil && pending.written.Virtual {
		fail(e.Span, "Cannot instantiate the virtual class %s", e.Class)
	}
	if pending != nil {
		pending.made = true
		c.expect(e.Span, pending.maker, node.Type)
		return &typed.New{Node: node, Class: path}
	}
	class := c.Instance(path.Decl().Manifest)
	objects := types.Self(class)
	objects.Close()
	if name := c.sibling(types.TypeName, path); name != nil {
		if named := c.Instance(name.Decl().Self); c.Try(func() bool { return c.Unify(objects, named) == nil }) {
			objects = named
		}
	}
	c.expect(e.Span, maker(class, objects), node.Type)
	return &typed.New{Node: node, Class: path}
}

// coercesSelf recognises (self :> c) inside the class c, which can be checked only once c is known.
func (c *checker) coercesSelf(e *ast.Coerce, subject typed.Expr, to *types.Type) bool {
	ident, is := subject.(*typed.Ident)
	if !is || c.class == nil || c.roles[ident.Path] == nil || to.Repr().Path != c.class.objects {
		return false
	}
	if r := c.roles[ident.Path]; !r.object.code.Class || r.object.owner != c.class {
		return false
	}
	c.class.coerced = append(c.class.coerced, e.Span)
	return true
}
