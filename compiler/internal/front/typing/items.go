package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// origin tells how an item came into a structure or a signature.
type origin uint8

const (
	defined origin = iota
	// included items may be replaced by later ones, as any value may.
	included
	// hidden items are in scope, but are no part of the result.
	hidden
)

// items gathers a structure or a signature.
type items struct {
	entries []entry
	places  map[name]int
	code    []typed.Item
	anchor  *types.Path
	// substituted lists the module types that are defined by :=.
	substituted []*types.Path
}

type entry struct {
	ident  *types.Path
	at     diag.Span
	origin origin
}

func newItems() *items { return &items{places: map[name]int{}} }

func (s *items) add(at diag.Span, ident *types.Path, from origin) {
	if n := (name{ident.Space, ident.Name}); from != hidden {
		if i, taken := s.places[n]; taken {
			if ident.Space != types.ValueName && s.entries[i].origin == defined {
				fail(at, "Multiple definition of the %s name %s.\nNames must be unique in a given structure or signature.", modtype.SpaceName(ident.Space), ident.Name)
			}
			s.entries[i].origin = hidden
		}
		s.places[n] = len(s.entries)
	}
	s.entries = append(s.entries, entry{ident, at, from})
}

// declare adds an item and brings it into scope.
func (c *checker) declare(s *items, at diag.Span, ident *types.Path, from origin) {
	s.add(at, ident, from)
	c.env.add(ident)
	if from == defined {
		c.Watch.Declare(at, ident)
	}
}

// span returns where the item with the name of p is defined.
func (s *items) span(p *types.Path) diag.Span { return s.entries[s.places[name{p.Space, p.Name}]].at }

// finish returns the items that remain visible, and their type, which mentions no others.
func (s *items) finish() ([]*types.Path, *types.ModuleType) {
	var visible []*types.Path
	gone := map[*types.Path]diag.Span{}
	for _, e := range s.entries {
		if e.origin != hidden {
			visible = append(visible, e.ident)
		} else if e.ident.Space != types.ValueName && e.ident.Space != types.ExtensionName {
			gone[e.ident] = e.at
		}
	}
	m := types.NewStructure(visible)
	if len(gone) == 0 {
		return visible, m
	}
	var culprit *types.Path
	m, stuck := modtype.Eliminate(m, func(p *types.Path) bool { _, ok := gone[p]; return ok })
	if stuck == nil {
		return visible, m
	}
	stuck.Path.Mentions(func(p *types.Path) bool { _, ok := gone[p]; culprit = p; return ok })
	at := gone[culprit]
	if _, shadowed := s.places[name{culprit.Space, culprit.Name}]; shadowed {
		at = s.span(culprit)
	} else if _, own := s.places[name{stuck.Item.Space, stuck.Item.Name}]; own && slices.Contains(s.substituted, culprit) {
		at = s.span(stuck.Item)
	}
	panic(diag.Errorf(at, "The %s %s is shadowed or hidden here, and so cannot appear in the signature.\nThe %s %s has no valid type without it.",
		modtype.SpaceName(culprit.Space), culprit.Name, modtype.SpaceName(stuck.Item.Space), stuck.Item.Name))
}

func originOf(subst bool) origin {
	if subst {
		return hidden
	}
	return defined
}

// commonItem types an item that a structure and a signature both may have.
func (c *checker) commonItem(s *items, item ast.Item) {
	switch item := item.(type) {
	case *ast.ValueDecl:
		ident := c.valueDecl(item)
		c.declare(s, item.Span, ident, defined)
		if ident.Static {
			c.externals = append(c.externals, typed.External{Span: item.Span, Value: ident.Value()})
		}
	case *ast.Types:
		for i, ident := range c.typeDecls(item) {
			s.add(item.Decls[i].Span, ident, originOf(item.Subst))
			c.join(s.anchor, ident)
			if item.Subst && ident.Decl().Constrained() {
				fail(item.Decls[i].Span, substitutesConstrained)
			}
		}
	case *ast.Classes:
		c.classes(s, item)
	case *ast.TypeExtension:
		for _, extension := range c.typeExtension(item) {
			c.declare(s, extension.Span, extension.Var, defined)
			c.Watch.Extension(extension)
			s.code = append(s.code, extension)
		}
	case *ast.Exception:
		extension := c.exception(item)
		c.declare(s, item.Span, extension.Var, defined)
		c.Watch.Extension(extension)
		s.code = append(s.code, extension)
	case *ast.ModuleTypeDecl:
		defer c.Watch.Signature()()
		m := &types.ModuleType{}
		if item.Type != nil {
			m = c.moduleType(item.Type)
		}
		ident := types.NewIdent(types.ModuleTypeName, item.Name.Text, c.NewScope()).Define(m)
		if c.declare(s, item.Span, ident, originOf(item.Subst)); item.Subst {
			s.substituted = append(s.substituted, ident)
		}
	default:
		fail(item.Base().Span, "This kind of item is not allowed here")
	}
}

func (c *checker) valueDecl(item *ast.ValueDecl) *types.Path {
	ident := newValue(item.Name.Text, c.scheme(item.Type))
	if len(item.Primitive) == 0 {
		return ident
	}
	v := ident.Value()
	ident.Static, v.Primitive = true, item.Primitive[0]
	written := item.Type
	if poly, is := written.(*ast.PolyType); is {
		written = poly.Body
	}
	for arrow, ok := written.(*ast.ArrowType); ok; arrow, ok = arrow.Result.(*ast.ArrowType) {
		v.Arity++
	}
	if !external.Declarable(v.Primitive, c.Library) {
		fail(item.Span, "The primitive %q is for the standard library alone", v.Primitive)
	} else if c.Standard.IsC(v.Primitive) {
		v.CFunction = c.describeC(item, v.Type, v.Arity)
	}
	return ident
}

// include adds new items for those of a module of type m, and returns those that exist at run time.
func (c *checker) include(s *items, at diag.Span, sig *types.Signature, from origin) []*types.Path {
	idents := modtype.Fresh(sig, c.NewScope())
	for _, ident := range idents {
		if i, taken := s.places[name{ident.Space, ident.Name}]; taken && ident.Later && !s.entries[i].ident.Later {
			c.declare(s, at, ident, hidden)
			continue
		}
		c.declare(s, at, ident, from)
	}
	return types.NewStructure(idents).Signature.Fields()
}

// newModule makes the identifier of a module. An alias of what is in a unit needs no value.
func newModule(name string, scope types.Level, m *types.ModuleType) *types.Path {
	ident := types.NewIdent(types.ModuleName, name, scope).Define(m)
	ident.Static = m.Kind == types.Alias && m.Path.Root().Unit
	return ident
}
