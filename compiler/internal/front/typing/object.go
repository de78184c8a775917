package typing

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// objectScope is an object, or a class's body, that is being typed.
type objectScope struct {
	*memberTable
	code  *typed.Object
	owner *pendingClass
	// exists is set for the methods and initializers: the instance variables are computed before the object is there.
	exists bool
	// own holds the names that the body itself has defined.
	own map[string]bool
}

// role says what a value's name stands for inside an object: the object itself, unless a field is set.
type role struct {
	object *objectScope
	// variable is the name of an instance variable, with its prefix.
	variable string
	// ancestor is the member that inherits a class under this name.
	ancestor *typed.Member
}

// objectExpr types the forms of objects and classes.
func (c *checker) objectExpr(e ast.Expr, node typed.Node) typed.Expr {
	switch e := e.(type) {
	case *ast.Object:
		return c.object(e, node)
	case *ast.Send:
		return c.send(e, node)
	case *ast.New:
		return c.instantiateClass(e, node)
	case *ast.SetVariable:
		return c.setVariable(e, node)
	case *ast.Override:
		return c.override(e, node)
	case *ast.ClassConstraint:
		return c.classConstraint(e, node)
	case *ast.ClassName:
		path := c.atRunTime(c.lookup(types.ClassName, e.Path), e.Span)
		c.expect(e.Span, c.classInstance(e.Span, path, e.Args, c.named), node.Type)
		return &typed.ClassName{Node: node, Class: path}
	default:
		panic(diag.Errorf(node.Span, "This kind of expression is not supported"))
	}
}

// object first declares all the members, and then types the methods and initializers. Each
// of those sees the instance variables before it.
func (c *checker) object(e *ast.Object, node typed.Node) typed.Expr {
	o := &objectScope{memberTable: c.newMemberTable(), code: &typed.Object{Node: node, Class: e.Class}, owner: c.class, own: map[string]bool{}}
	before := c.env.mark()
	c.bindSelf(o, e.Self)
	start, outer := c.env.mark(), c.inside
	c.inside = nil
	code, names := make([]*typed.Member, len(e.Members)), make([][]*types.Path, len(e.Members))
	for i, m := range e.Members {
		c.at = m.Span
		code[i], names[i] = c.declareOwn(o, m)
		c.addAll(names[i])
	}
	c.env.restore(start)
	if !e.Class {
		c.closeSelf(e, o)
	}
	c.inside, o.exists = o, true
	for i, m := range e.Members {
		if c.addAll(names[i]); code[i] != nil {
			c.defineOwn(o, m, code[i])
			o.code.Members = append(o.code.Members, code[i])
		}
	}
	c.inside = outer
	c.env.restore(before)
	if o.code.Body = c.body(e.Span, o.memberTable); e.Class {
		c.expect(e.Span, o.code.Body, node.Type)
		return o.code
	}
	c.expect(e.Span, o.self, node.Type)
	return o.code
}

// closeSelf says that an object which is no class has just the public methods that it declares.
func (c *checker) closeSelf(e *ast.Object, o *objectScope) {
	if names := virtualMembers(c.body(e.Span, o.memberTable)); names != "" {
		fail(e.Span, "This object has virtual members. The following are undefined: %s", names)
	}
	if o.self.Repr().Row.Self {
		fail(e.Span, "Cannot close type of object literal: %s\nIt has been unified with the self type of a class that is not yet completely defined.", show(o.self))
	}
	o.self.Repr().Close()
}

func (c *checker) addAll(idents []*types.Path) {
	for _, ident := range idents {
		c.env.add(ident)
	}
}

func (c *checker) bindSelf(o *objectScope, p ast.Pattern) {
	o.code.Selves = []*types.Path{newValue("self", o.self)}
	if !o.code.Class {
		o.self.EndSelf()
	}
	if p == nil {
		return
	}
	b := &binder{}
	c.Watch.Bind(c.pattern(b, p, o.self))
	b.refuseModules()
	if self := o.self.Repr(); !self.IsVariable() {
		// The annotation is closed, and the object gets a row of its own to close.
		o.self = types.NewRow(types.Object, c.Level, types.Bounds{}, types.RowOf(self).Entries())
	}
	for _, v := range b.vars {
		c.roles[v.ident], o.code.Selves = &role{object: o}, append(o.code.Selves, v.ident)
		c.env.add(v.ident)
	}
}

// declareOwn returns the code of a member, if it has any, and the names that it brings into scope.
func (c *checker) declareOwn(o *objectScope, m *ast.Member) (*typed.Member, []*types.Path) {
	code := &typed.Member{Kind: m.Kind}
	switch m.Kind {
	case ast.Inherit:
		return code, c.inherit(o, m, code)
	case ast.Equality:
		c.equality(m, c.named)
		return nil, nil
	case ast.Initializer:
		return code, nil
	case ast.Variable:
		code.Name = types.VariablePrefix + m.Name.Text
	case ast.Method:
		code.Name = types.MethodPrefix + m.Name.Text
	}
	c.Watch.Override(m, o.members[code.Name])
	o.checkOverride(m, code.Name)
	var t *types.Type
	if m.Type != nil {
		t = c.polyType(m.Type, c.named)
	} else if m.Kind == ast.Variable {
		code.Expr, t = c.infer(m.Expr)
	}
	t = c.declareMember(m.Span, o.memberTable, code.Name, memberFlags(m), t)
	var names []*types.Path
	if m.Kind == ast.Variable {
		names = append(names, c.variable(o, code.Name))
	} else if m.Type == nil && t.Repr().Kind == types.Var {
		c.expect(m.Span, c.approximate(m.Expr), t)
	}
	if m.Virtual {
		return nil, names
	}
	return code, names
}

func (o *objectScope) checkOverride(m *ast.Member, name string) {
	switch known := o.members[name]; {
	case m.Virtual:
		return
	case o.own[name]:
		fail(m.Span, "The %s has multiple definitions in this object", name)
	case m.Override && (known == nil || known.Has(types.Virtual)):
		fail(m.Span, "The %s has no previous definition", name)
	}
	o.own[name] = true
}

// variable makes the name by which methods know an instance variable.
func (c *checker) variable(o *objectScope, name string) *types.Path {
	ident := newValue(strings.TrimPrefix(name, types.VariablePrefix), o.members[name].Types[0])
	c.roles[ident] = &role{object: o, variable: name}
	return ident
}

func (c *checker) inherit(o *objectScope, m *ast.Member, code *typed.Member) (names []*types.Path) {
	var parent *types.Type
	code.Expr, parent = c.infer(m.Expr)
	code.Parent = parent
	overrides := slices.ContainsFunc(types.BodyOf(parent).Entries(), func(e types.Entry) bool {
		return !e.Has(types.Virtual) && o.members[e.Name] != nil && !o.members[e.Name].Has(types.Virtual)
	})
	if c.inheritMembers(m.Expr.Base().Span, o.memberTable, parent); m.Override && !overrides {
		fail(m.Span, "This inheritance does not override any method or instance variable")
	}
	for _, e := range types.ClassMembers(parent, types.VariablePrefix) {
		names = append(names, c.variable(o, types.VariablePrefix+e.Name))
	}
	if m.Name.Text != "" {
		ident := newValue(m.Name.Text, o.self)
		c.Watch.Ancestor(m, ident)
		c.roles[ident], names = &role{object: o, ancestor: code}, append(names, ident)
	}
	return names
}

func (c *checker) defineOwn(o *objectScope, m *ast.Member, code *typed.Member) {
	switch m.Kind {
	case ast.Initializer:
		code.Expr = c.expr(m.Expr, c.builtin(types.Unit))
	case ast.Method:
		code.Expr = c.polymorphic(aMethod, m.Expr, o.members[code.Name].Types[0])
	}
}

// roleOf returns what a name stands for in an object, or nil.
func (c *checker) roleOf(p *types.Path, at diag.Span) *role {
	r := c.roles[p]
	if r != nil && !r.object.exists {
		fail(at, "The name %s belongs to the object, and cannot be accessed from the definition of an instance variable", p.Name)
	}
	return r
}

// name types a value's name, which may be that of an instance variable.
func (c *checker) name(e *ast.Ident, inline bool) typed.Expr {
	ident := c.ident(e, inline)
	switch r := c.roleOf(ident.Path, e.Span); {
	case r == nil:
	case r.ancestor != nil:
		fail(e.Span, "Ancestor names can only be used to select inherited methods")
	case r.variable != "":
		return &typed.Own{Node: ident.Node, Self: r.object.code.Selves[0], Name: r.variable}
	}
	return ident
}

func (c *checker) send(e *ast.Send, node typed.Node) typed.Expr {
	if name, is := e.Object.(*ast.Ident); is {
		if r := c.roleOf(c.lookup(types.ValueName, name.Path), name.Span); r != nil && r.variable == "" {
			return c.sendToSelf(e, r, node)
		}
	}
	object, t := c.infer(e.Object)
	method := types.Entry{Types: []*types.Type{c.NewVar()}}
	if row := types.RowOf(t); row != nil && row.Kind == types.Object {
		if known, found := row.Entry(e.Method.Text); found {
			method = known
		}
	}
	if method.Name == "" && c.Unify(t, c.withMethod(e.Method.Text, method.Types[0])) != nil {
		panic(noMethod(e, t))
	}
	c.expect(e.Span, c.Open(method.Types[0]), node.Type)
	return &typed.Send{Node: node, Object: object, Method: e.Method.Text}
}

func noMethod(e *ast.Send, t *types.Type) *diag.Diagnostic {
	var names []string
	if row := types.RowOf(t); row != nil {
		for _, m := range row.Entries() {
			names = append(names, m.Name)
		}
	}
	return diag.Errorf(e.Object.Base().Span, "This expression has type %s\nIt has no method %s", show(t), e.Method.Text).WithSpelling(e.Method.Text, names)
}

// sendToSelf reaches private methods too. One that the class lacks becomes virtual.
func (c *checker) sendToSelf(e *ast.Send, r *role, node typed.Node) typed.Expr {
	o, name := r.object, types.MethodPrefix+e.Method.Text
	if r.ancestor == nil {
		if o.members[name] == nil && !o.code.Class {
			panic(noMethod(e, o.self))
		}
		c.expect(e.Span, c.Open(c.declareMember(e.Span, o.memberTable, name, types.Private|types.Virtual, nil)), node.Type)
		return &typed.Own{Node: node, Self: o.code.Selves[0], Name: name}
	}
	method, found := r.ancestor.Parent.Repr().Entry(name)
	if !found || method.Has(types.Virtual) {
		fail(e.Object.Base().Span, "This expression has no method %s", e.Method.Text)
	}
	c.expect(e.Span, c.Open(method.Types[0]), node.Type)
	function := newValue(name, types.NewArrow(types.Label{}, o.self, node.Type))
	r.ancestor.Inherited = append(r.ancestor.Inherited, function)
	return &typed.Apply{
		Node: node, Func: &typed.Ident{Node: typed.Node{Span: e.Span, Type: function.Value().Type}, Path: function},
		Args: []typed.Expr{&typed.Ident{Node: typed.Node{Span: e.Span, Type: o.self}, Path: o.code.Selves[0]}},
	}
}

func (c *checker) setVariable(e *ast.SetVariable, node typed.Node) typed.Expr {
	path, _ := c.env.find(types.ValueName, e.Name.Text)
	r := c.roleOf(path, e.Span)
	if r == nil || r.variable == "" {
		fail(e.Span, "The value %s is not an instance variable", e.Name.Text)
	}
	variable := r.object.members[r.variable]
	if !variable.Has(types.Mutable) {
		fail(e.Span, "The instance variable %s is not mutable", e.Name.Text)
	}
	value := c.expr(e.Value, variable.Types[0])
	c.expect(e.Span, c.builtin(types.Unit), node.Type)
	return &typed.SetVariable{Node: node, Self: r.object.code.Selves[0], Name: r.variable, Value: value}
}

func (c *checker) override(e *ast.Override, node typed.Node) typed.Expr {
	o := c.inside
	if o == nil {
		fail(e.Span, "This object duplication occurs outside a method definition")
	}
	result := &typed.Override{Node: node, Self: o.code.Selves[0]}
	for _, f := range e.Fields {
		name := types.VariablePrefix + f.Field.Name
		if slices.Contains(result.Names, name) {
			fail(e.Span, "The instance variable %s is overridden several times", f.Field.Name)
		} else if o.members[name] == nil {
			fail(e.Span, "Unbound instance variable %s", f.Field.Name)
		}
		result.Names, result.Values = append(result.Names, name), append(result.Values, c.expr(f.Expr, o.members[name].Types[0]))
	}
	c.expect(e.Span, o.self, node.Type)
	return result
}
