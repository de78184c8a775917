package modtype

import (
	"cmp"
	"fmt"
	"strings"

	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// Mismatch explains why a module does not have a type, from the outside in.
type Mismatch struct {
	Lines []string
	// Item is the outermost item of the wanted signature that is at fault, or nil.
	Item *types.Path
}

func (m *Mismatch) String() string { return strings.Join(m.Lines, "\n") }

func mismatch(format string, args ...any) *Mismatch {
	return &Mismatch{Lines: []string{fmt.Sprintf(format, args...)}}
}

func (m *Mismatch) within(format string, args ...any) *Mismatch {
	m.Lines = append([]string{fmt.Sprintf(format, args...)}, m.Lines...)
	return m
}

func notIncluded(what, got, want string) *Mismatch {
	return &Mismatch{Lines: []string{what + " do not match:", indented(got), "is not included in", indented(want)}}
}

// maxShownLines bounds a declaration in a message.
const maxShownLines = 12

func indented(text string) string {
	lines := strings.Split(text, "\n")
	if len(lines) > maxShownLines {
		lines = append(lines[:maxShownLines], "  ...")
	}
	return "  " + strings.Join(lines, "\n  ")
}

// Include checks that a module of type got also has the type want.
func Include(s *types.Solver, got, want *types.ModuleType) (*typed.Coercion, *Mismatch) {
	return includer{s}.module(nil, got, want)
}

// IncludePath checks that the module p has the type want.
func IncludePath(s *types.Solver, p *types.Path, want *types.ModuleType) (*typed.Coercion, *Mismatch) {
	return includer{s}.path(p, want)
}

type includer struct{ *types.Solver }

func (in includer) path(p *types.Path, want *types.ModuleType) (*typed.Coercion, *Mismatch) {
	p = p.Canonical()
	if alias := want.Unfold(); alias.Kind == types.Alias {
		if alias.Path.Arg != nil || alias.Path.Param {
			return nil, mismatch("Module %s cannot be aliased", types.PathName(alias.Path))
		} else if p != alias.Path.Canonical() {
			return nil, mismatch("The module %s is not an alias of %s", types.PathName(p), types.PathName(alias.Path))
		}
		return nil, nil
	}
	return in.module(p, p.ModuleType(), want)
}

// module compares got with want. If the module has a name, that is self, and its
// types are known to be equal to those of self.
func (in includer) module(self *types.Path, got, want *types.ModuleType) (*typed.Coercion, *Mismatch) {
	if got.Kind == types.Named && want.Kind == types.Named && got.Path.Canonical() == want.Path.Canonical() {
		got.Export(true)
		return nil, nil
	}
	g, w := got.Unfold(), want.Unfold()
	switch {
	case g.Kind == types.Alias:
		return in.path(g.Path, want)
	case g.Kind != w.Kind:
	case g.Kind == types.Named && g.Path.Canonical() == w.Path.Canonical():
		return nil, nil
	case g.Kind == types.Structure:
		return in.signature(self, g.Signature, w.Signature)
	case g.Kind == types.Functor && (g.Param == nil) == (w.Param == nil):
		return in.functor(self, g, w)
	}
	return nil, notIncluded("Modules", got.String(), want.String())
}

func (in includer) functor(self *types.Path, got, want *types.ModuleType) (*typed.Coercion, *Mismatch) {
	c := &typed.Coercion{Functor: true}
	var bad *Mismatch
	if got.Param != nil {
		want = anyArgument(want, got.Param.Scope)
		if c.Arg, bad = in.path(want.Param, got.Param.ModuleType()); bad != nil {
			return nil, bad.within("The functor's parameter %s asks for more than the signature gives:", got.Param.Name)
		}
	}
	switch {
	case got.Param == nil:
		c.Result, bad = in.module(nil, got.Result, want.Result)
	case self != nil:
		c.Result, bad = in.path(self.Apply(want.Param), want.Result)
	default:
		c.Result, bad = in.module(nil, types.NewSubst().Bind(got.Param, want.Param).ModuleType(got.Result), want.Result)
	}
	if bad != nil {
		return nil, bad.within("In the functor's result:")
	}
	if c.Arg == nil && c.Result == nil {
		return nil, nil
	}
	return c, nil
}

// anyArgument gives a functor's type a new parameter, which stands for every argument.
// It has the scope of the actual functor's own, so that a variable from outside that
// functor cannot come to mention its types, however old the wanted type is.
func anyArgument(functor *types.ModuleType, scope types.Level) *types.ModuleType {
	subst, param := types.NewSubst().Param(functor.Param)
	param.Scope = scope
	return &types.ModuleType{Kind: types.Functor, Param: param, Result: subst.ModuleType(functor.Result)}
}

var spaceNames = [...]string{
	types.ValueName: "value", types.TypeName: "type", types.ExtensionName: "extension constructor",
	types.ModuleName: "module", types.ModuleTypeName: "module type", types.ClassName: "class", types.ClassTypeName: "class type",
}

// SpaceName says in words what a namespace holds.
func SpaceName(space types.Space) string { return spaceNames[space] }

func (in includer) signature(self *types.Path, got, want *types.Signature) (*typed.Coercion, *Mismatch) {
	subst, provided, bad := pair(self, got, want)
	if bad != nil {
		return nil, bad
	}
	c, same := &typed.Coercion{}, true
	for i, item := range want.Items() {
		if item.Space == types.ClassTypeName && want.Find(types.ClassName, item.Name) != nil {
			continue // It shows what the class does.
		}
		var inner *typed.Coercion
		if provided[i] != nil {
			inner, bad = in.item(provided[i], item, subst)
		}
		if optional(item) && (provided[i] == nil || bad != nil) {
			if bad = nil; !item.Static {
				c.Fields, same = append(c.Fields, typed.FieldCoercion{Space: item.Space, Name: item.Name, Absent: item}), false
				continue
			}
			bad = mismatch("The external `%s' is required but not provided", item.Name)
		}
		if bad != nil {
			bad.Item = item
			return nil, bad
		}
		if item.Static {
			continue
		}
		field := typed.FieldCoercion{Space: item.Space, Name: item.Name, Coercion: inner}
		switch source := got.Find(item.Space, item.Name); {
		case !source.Static:
			field.From = got.Slot(source)
		case item.Space == types.ValueName:
			field.Primitive, same = provided[i].Value(), false
		default:
			field.Alias, same = provided[i].Canonical(), false
		}
		same = same && inner == nil && field.From == len(c.Fields)
		c.Fields = append(c.Fields, field)
	}
	if same && len(c.Fields) == len(got.Fields()) {
		return nil, nil
	}
	return c, nil
}

// pair finds what provides each item of want, and the substitution that says so.
func pair(self *types.Path, got, want *types.Signature) (*types.Subst, []*types.Path, *Mismatch) {
	subst, missing := types.NewSubst(), &Mismatch{}
	provided := make([]*types.Path, len(want.Items()))
	for i, item := range want.Items() {
		p := got.Find(item.Space, item.Name)
		if p == nil && optional(item) {
			continue
		} else if p == nil {
			missing.Item = cmp.Or(missing.Item, item)
			missing.Lines = append(missing.Lines, fmt.Sprintf("The %s `%s' is required but not provided", SpaceName(item.Space), item.Name))
			continue
		}
		if self != nil {
			p = self.Child(item.Space, item.Name)
		}
		if provided[i] = p; item.Space != types.ValueName {
			subst.Bind(item, p)
		}
	}
	if more := len(missing.Lines) - maxShownLines; more > 1 {
		missing.Lines = append(missing.Lines[:maxShownLines], fmt.Sprintf("... and %d more", more))
	}
	if missing.Lines != nil {
		return nil, nil, missing
	}
	return subst, provided, nil
}

func (in includer) item(got, want *types.Path, subst *types.Subst) (*typed.Coercion, *Mismatch) {
	d := subst.Declaration(want.Declaration(), got)
	got.ExportAs(d)
	switch got.Space {
	case types.ValueName:
		g, w := got.Value(), d.(*types.Value)
		if !external.Provides(got.Name, g, w) || !in.Matches(g.Type, w.Type) {
			return nil, notIncluded("Values", types.Item(got), types.Item(want))
		}
	case types.TypeName:
		if reason := IncludeDecl(in.Solver, got, got.Decl(), d.(*types.Decl)); reason != "" {
			bad := notIncluded("Type declarations", types.Item(got), types.Item(want))
			return nil, &Mismatch{Lines: append(bad.Lines, reason)}
		}
	case types.ExtensionName:
		if !in.extension(got.Extension(), d.(*types.Constructor)) {
			return nil, notIncluded("Extension declarations", types.Item(got), types.Item(want))
		}
	case types.ClassName, types.ClassTypeName:
		if reason := IncludeClass(in.Solver, got.Decl(), d.(*types.Decl), got.Space == types.ClassTypeName); reason != "" {
			bad := notIncluded("Class declarations", types.Item(got), types.Item(want))
			return nil, &Mismatch{Lines: append(bad.Lines, reason)}
		}
	case types.ModuleName:
		c, bad := in.path(got, d.(*types.ModuleType))
		if bad != nil {
			return nil, bad.within("In module %s:", got.Name)
		}
		return c, nil
	case types.ModuleTypeName:
		w := d.(*types.ModuleType)
		if w.Kind != types.Opaque && !Equivalent(in.Solver, &types.ModuleType{Kind: types.Named, Path: got}, w) {
			return nil, notIncluded("Module type declarations", types.Item(got), types.Item(want))
		}
	}
	return nil, nil
}

// Equivalent reports whether two module types have the same modules, with the same layout.
func Equivalent(s *types.Solver, a, b *types.ModuleType) bool {
	for range 2 {
		if c, bad := Include(s, a, b); bad != nil || c != nil {
			return false
		}
		a, b = b, a
	}
	return true
}
