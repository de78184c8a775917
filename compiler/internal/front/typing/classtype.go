package typing

import (
	"maps"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// memberTable gathers the instance variables and methods of a class or a class type, by their names with a prefix.
type memberTable struct {
	self    *types.Type
	members map[string]*types.Entry
}

func (c *checker) newMemberTable() *memberTable {
	return &memberTable{types.NewRow(types.Object, c.Level, types.Bounds{Open: true, Self: true}, nil), map[string]*types.Entry{}}
}

func memberFlags(m *ast.Member) types.Flags {
	return flagIf(m.Mutable, types.Mutable) | flagIf(m.Private, types.Private) | flagIf(m.Virtual, types.Virtual)
}

// withMethod makes the type of the objects that have a method, and any others.
func (c *checker) withMethod(name string, t *types.Type) *types.Type {
	return types.NewRow(types.Object, c.Level, types.Bounds{Open: true}, []types.Entry{{Name: name, Types: []*types.Type{t}}})
}

// declareMember adds a member, or joins it with the one of that name. It returns the member's type; t may be nil.
func (c *checker) declareMember(at diag.Span, table *memberTable, name string, flags types.Flags, t *types.Type) *types.Type {
	method, isMethod := strings.CutPrefix(name, types.MethodPrefix)
	what := "The " + strings.Replace(name, types.VariablePrefix, "instance variable ", 1)
	words := phrasing{what + " has type", "but is expected to have type"}
	known := table.members[name]
	if known == nil {
		known = &types.Entry{Name: name, Flags: flags, Types: []*types.Type{t}}
		if shown, found := table.self.Repr().Entry(method); found && isMethod {
			known.Types = shown.Types
		} else if t == nil {
			known.Types[0] = c.NewVar()
		}
		table.members[name] = known
	}
	if (known.Flags^flags)&types.Mutable != 0 {
		fail(at, "%s cannot be redefined with another mutability", what)
	}
	if known.Flags &= flags; t != nil {
		c.unify(at, words, t, known.Types[0])
	}
	if isMethod && !known.Has(types.Private) {
		c.unify(at, words, c.withMethod(method, known.Types[0]), table.self)
	}
	return known.Types[0]
}

// inheritMembers adds those of a parent, whose type it checks.
func (c *checker) inheritMembers(at diag.Span, table *memberTable, parent *types.Type) {
	if parent.Repr().Kind != types.Body {
		fail(at, "This class expression is not a class structure; it has type\n%s", show(parent))
	}
	for _, e := range parent.Repr().Entries()[1:] {
		c.declareMember(at, table, e.Name, e.Flags, e.Types[0])
	}
	c.unify(at, phrasing{"The type of self in this class,", "does not match that of self here,"}, types.Self(parent), table.self)
}

func (c *checker) equality(m *ast.Member, vars *typeVars) {
	words := phrasing{"The class constraints are not consistent. Type", "is not compatible with type"}
	c.unify(m.Span, words, c.typeExpr(m.Type, vars), c.typeExpr(m.Other, vars))
}

// body ends a table. A method that the type of self has come to have is public, and virtual unless it is defined.
func (c *checker) body(at diag.Span, table *memberTable) *types.Type {
	for _, e := range table.self.Repr().Entries() {
		if known := table.members[types.MethodPrefix+e.Name]; known == nil || known.Has(types.Private) {
			c.declareMember(at, table, types.MethodPrefix+e.Name, types.Virtual, e.Types[0])
		}
	}
	var members []types.Entry
	for _, name := range slices.Sorted(maps.Keys(table.members)) {
		members = append(members, *table.members[name])
	}
	return types.NewBody(table.self, members)
}

// virtualMembers names those of a class, or gives "".
func virtualMembers(class *types.Type) string {
	var names []string
	for _, e := range types.BodyOf(class).Entries() {
		if e.Has(types.Virtual) {
			names = append(names, e.Name)
		}
	}
	return strings.Join(names, ", ")
}

func (c *checker) classType(t ast.Type, vars *typeVars) *types.Type {
	switch t := t.(type) {
	case *ast.ArrowType:
		param := c.typeExpr(t.Param, vars)
		if t.Label.Optional {
			param = c.builtin(types.Option, param)
		}
		return types.NewArrow(types.Label(t.Label), param, c.classType(t.Result, vars))
	case *ast.OpenType:
		defer c.env.restore(c.env.mark())
		c.open(t.Module.Span, t.Module, false)
		return c.classType(t.Type, vars)
	case *ast.ClassName:
		return c.classInstance(t.Span, c.lookup(types.ClassTypeName, t.Path), t.Args, vars)
	default:
		return c.classSignature(t.(*ast.ClassSignature), vars)
	}
}

func (c *checker) classSignature(t *ast.ClassSignature, vars *typeVars) *types.Type {
	table := c.newMemberTable()
	if t.Self != nil {
		c.unify(t.Self.Base().Span, phrasing{"This type", "cannot be that of self,"}, c.typeExpr(t.Self, vars), table.self)
	}
	for _, m := range t.Members {
		switch m.Kind {
		case ast.Inherit:
			c.inheritMembers(m.Type.Base().Span, table, c.classType(m.Type, vars))
		case ast.Variable:
			// A later declaration replaces an earlier one.
			flags := memberFlags(m)
			if known := table.members[types.VariablePrefix+m.Name.Text]; known != nil && !known.Has(types.Virtual) {
				flags &^= types.Virtual
			}
			delete(table.members, types.VariablePrefix+m.Name.Text)
			c.declareMember(m.Span, table, types.VariablePrefix+m.Name.Text, flags, c.typeExpr(m.Type, vars))
		case ast.Equality:
			c.equality(m, vars)
		}
	}
	for _, m := range t.Members {
		if m.Kind == ast.Method {
			c.declareMember(m.Span, table, types.MethodPrefix+m.Name.Text, memberFlags(m), c.methodType(m.Type, vars))
		}
	}
	return c.body(t.Span, table)
}

// methodType translates that of a method in a class type. It is polymorphic in the variables that nothing else has.
func (c *checker) methodType(t ast.Type, vars *typeVars) *types.Type {
	if _, explicit := t.(*ast.PolyType); explicit {
		return c.polyType(t, vars)
	}
	outer := c.Enter()
	own := &typeVars{vars: maps.Clone(vars.vars), level: c.Level}
	body := c.typeExpr(t, own)
	c.Leave(outer)
	bound := slices.DeleteFunc(types.Vars(body), func(v *types.Type) bool { return !c.Generalizable(v) })
	for name, v := range own.vars {
		if v != nil && vars.vars[name] == nil && !slices.ContainsFunc(types.Vars(v), c.Generalizable) {
			vars.set(name, v)
		}
	}
	return types.Quantify(bound, body)
}

// classInstance returns the type of a class or a class type, for the given arguments.
func (c *checker) classInstance(at diag.Span, p *types.Path, written []ast.Type, vars *typeVars) *types.Type {
	var class *types.Type
	var params []*types.Type
	switch pending := c.pending[p]; {
	case pending == nil:
		class, params = c.Instances(p.Decl().Manifest, p.Decl().Params...)
	case pending.class == nil:
		fail(at, "The class %s is not yet completely defined", p.Name)
	default:
		class, params = c.WithNewSelf(pending.class, pending.params)
	}
	if len(written) != len(params) {
		fail(at, "The class constructor %s expects %d type argument(s),\nbut is here applied to %d type argument(s)", p.Name, len(params), len(written))
	}
	for i, arg := range written {
		c.unify(arg.Base().Span, phrasing{"The type parameter", "does not meet its constraint: it should be"}, c.typeExpr(arg, vars), params[i])
	}
	return class
}

func (c *checker) subclass(t *ast.SubclassType, vars *typeVars) *types.Type {
	p, written := c.lookup(types.ClassTypeName, t.Path), t.Args
	pending := c.pending[p]
	if pending == nil {
		return types.Self(c.classInstance(t.Span, p, written, vars))
	}
	if pending.subclass == nil {
		outer := c.Level
		c.Level = pending.level
		pending.subclass = &subclassUse{t, c.newVars(len(pending.params)), types.NewRow(types.Object, c.Level, types.Bounds{Open: true}, nil)}
		if pending.class != nil {
			c.settleSubclass(pending)
		}
		c.Leave(outer)
	}
	c.unify(t.Span, typeClash, types.NewTuple(c.typeExprs(written, vars)...), types.NewTuple(pending.subclass.args...))
	return pending.subclass.self
}

// sibling finds what was declared together with the class or type p, in another namespace, or else may find nothing.
func (c *checker) sibling(space types.Space, p *types.Path) *types.Path {
	if p.Parent != nil {
		return p.Parent.Find(space, p.Name)
	}
	found, _ := c.env.find(space, p.Name)
	return found
}

func (c *checker) classOf(p *types.Path) *types.Path {
	if class := c.sibling(types.ClassTypeName, p); c.pending[class] == nil {
		return class
	}
	return nil
}
