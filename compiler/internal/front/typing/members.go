package typing

import (
	"iter"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// This file chooses among the constructors, or the fields, that have one name:
// by the expected type if that is known, and else the innermost.

// maxNamesakes bounds the search, among the types that have a member of one name,
// for one that re-exports the expected type. Beyond it the expected type's own member serves.
const maxNamesakes = 64

// definition returns the declaration that gives t its constructors or fields, or nil.
func definition(t *types.Type) *types.Decl {
	for steps := 0; t != nil && t.Repr().Kind == types.Con; steps++ {
		if steps > types.MaxSize {
			panic(types.TooLarge{})
		}
		if d := t.Repr().Path.Decl(); d.Kind != types.Abstract {
			return d
		}
		t = types.Unfold(t)
	}
	return nil
}

// sameDefinition reports whether two instances of definitions come from one.
func sameDefinition(a, b *types.Type) bool {
	if a.Repr().Path == b.Repr().Path {
		return true
	}
	a, b = types.Expand(a), types.Expand(b)
	return a.Kind == types.Con && b.Kind == types.Con && a.Path.Canonical() == b.Path.Canonical()
}

// declaring yields the types and extensions that p may refer to, the innermost first.
func (c *checker) declaring(p *ast.Path) iter.Seq[*types.Path] {
	if p.Parent == nil {
		return c.env.declaring(p.Name)
	}
	module := c.lookupStructure(p.Parent, p.Span)
	return func(yield func(*types.Path) bool) { yieldDeclaring(module, p.Name, yield) }
}

// subject is the kind of phrase that an error is about.
type subject string

const (
	anExpression subject = "expression"
	aPattern     subject = "pattern"
)

func (c *checker) declaredConstructor(p *ast.Path, expected *types.Type, in subject) *types.Constructor {
	d := definition(expected)
	if d != nil && d.Kind == types.Record {
		d = nil
	}
	var first *types.Constructor
	passed := 0
	for item := range c.declaring(p) {
		var k *types.Constructor
		if item.Space == types.ExtensionName {
			k = c.atRunTime(item, p.Span).Extension()
		} else {
			k = item.Decl().Constructor(p.Name)
		}
		if d == nil || sameDefinition(k.Result, d.Self) {
			return k
		}
		if first == nil {
			first = k
		}
		if passed++; passed > maxNamesakes && p.Parent == nil && d.Constructor(p.Name) != nil {
			break
		}
	}
	switch {
	case d == nil || p.Parent != nil && first == nil:
		panic(c.unbound("constructor", memberName, p))
	case p.Parent != nil:
		panic(wrongOwner("constructor", "variant", p, first.Result, d))
	case d.Constructor(p.Name) == nil:
		panic(notIn("variant "+string(in), "constructor", p, expected, d))
	}
	return d.Constructor(p.Name)
}

// usesConstructor and usesField are like uses.
func (c *checker) usesConstructor(p *ast.Path, k *types.Constructor, use types.Use) {
	if p.Parent == nil && k.Extension != nil {
		c.env.reached(k.Extension)
	} else if p.Parent == nil {
		c.env.reached(k.Owner.Self.Path)
	}
	c.Watch.UseConstructor(p, k, use)
}

func (c *checker) usesField(p *ast.Path, f *types.Field, use types.Use) {
	if p.Parent == nil {
		c.env.reached(f.Owner.Self.Path)
	}
	c.Watch.UseField(p, f, use)
}

// fieldChoice is what helps to choose the fields of one phrase.
type fieldChoice struct {
	// expected is the record's type, as far as it is known.
	expected *types.Type
	// written lists the fields in the phrase; complete says that they should be all.
	written  []*ast.Path
	complete bool
	in       string
}

// fit rates how well a record type suits the fields that are written.
func (choice fieldChoice) fit(d *types.Decl) int {
	switch {
	case slices.ContainsFunc(choice.written, func(p *ast.Path) bool { return d.Field(p.Name) == nil }):
		return 0
	case choice.complete && len(choice.written) != len(d.Fields):
		return 1
	default:
		return perfectFit
	}
}

const perfectFit = 2

func (c *checker) field(p *ast.Path, choice fieldChoice, fits map[*types.Decl]int) *types.Field {
	d := definition(choice.expected)
	if d != nil && d.Kind != types.Record {
		d = nil
	}
	var best *types.Decl
	passed := 0
	for item := range c.declaring(p) {
		candidate := item.Decl()
		if d != nil && sameDefinition(candidate.Self, d.Self) || d == nil && choice.written == nil {
			return candidate.Field(p.Name)
		}
		if _, rated := fits[candidate]; !rated && d == nil {
			fits[candidate] = choice.fit(candidate)
		}
		if best == nil || fits[candidate] > fits[best] {
			best = candidate
		}
		if passed++; fits[best] == perfectFit || passed > maxNamesakes && p.Parent == nil && d != nil {
			break
		}
	}
	switch {
	case best == nil && (d == nil || p.Parent != nil):
		panic(c.unbound("record field", memberName, p))
	case d == nil:
		return best.Field(p.Name)
	case p.Parent != nil:
		panic(wrongOwner("field", "record", p, best.Self, d))
	case d.Field(p.Name) == nil:
		panic(notIn(choice.in, "field", p, choice.expected, d))
	}
	return d.Field(p.Name)
}

// fields resolves the fields of a record expression or pattern. The first that
// has a module lends it to those that have none.
func (c *checker) fields(choice fieldChoice, use types.Use) []*types.Field {
	var module *ast.Path
	if i := slices.IndexFunc(choice.written, func(p *ast.Path) bool { return p.Parent != nil }); i >= 0 {
		module = choice.written[i].Parent
	}
	fits := map[*types.Decl]int{}
	fields := make([]*types.Field, len(choice.written))
	for i, p := range choice.written {
		if p.Parent == nil && module != nil {
			p = &ast.Path{Span: p.Span, Parent: module, Name: p.Name}
		}
		fields[i] = c.field(p, choice, fits)
		c.usesField(p, fields[i], use)
	}
	return fields
}

// arrange returns the record type that the fields share, and for each of its
// fields the place where it is written, from 1.
func (c *checker) arrange(at diag.Span, choice fieldChoice, use types.Use) (*types.Decl, []int) {
	fields := c.fields(choice, use)
	d := fields[0].Owner
	places := make([]int, len(d.Fields))
	for i, f := range fields {
		if p := choice.written[i]; !sameDefinition(f.Owner.Self, d.Self) || f.Index >= len(places) {
			var printer types.Printer
			fail(p.Span, "The record field %s belongs to the type %s\nbut is mixed here with fields of type %s", p, printer.Type(f.Owner.Self), printer.Type(d.Self))
		}
		if places[f.Index] != 0 {
			fail(at, "The record field label %s is defined several times", f.Name)
		}
		if places[f.Index] = i + 1; f.Owner.Private {
			d = f.Owner
		}
	}
	return d, places
}

// fieldType returns the type of a field in an instance of its owner's Self. It may be a Poly.
func fieldType(f *types.Field, record *types.Type) *types.Type {
	return types.Specialize(f.Type, f.Owner.Params, record.Repr().Args)
}

func wrongOwner(what, kind string, p *ast.Path, owner *types.Type, d *types.Decl) *diag.Diagnostic {
	var printer types.Printer
	return diag.Errorf(p.Span, "The %s %s belongs to the %s type %s\nbut a %s was expected belonging to the %s type %s",
		what, p, kind, printer.Type(owner), what, kind, printer.Type(d.Self))
}

func notIn(phrase, what string, p *ast.Path, expected *types.Type, d *types.Decl) *diag.Diagnostic {
	var printer types.Printer
	owner := d.Self.Path
	return diag.Errorf(p.Span, "This %s is expected to have type %s\nThere is no %s %s within type %s",
		phrase, printer.Type(expected), what, p.Name, types.PathName(owner)).WithSpelling(p.Name, types.Members(owner))
}
