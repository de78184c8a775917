// Package front takes source files to interfaces and εML. It parses them, finds
// the order of their units, and types and translates each in turn:
//
//	b.ml  a.ml  a.mli   ⇒   A (interface, εML), B (interface, εML)
//
// A unit sees another only through its stored interface, so compiling two
// together gives what compiling them apart does.
package front

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/front/translate"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/front/typing"
	"rules_ml/compiler/internal/ir/term"
)

// File is an .ml or .mli file.
type File struct {
	// Path is shown in messages, and its last part names the unit.
	Path string
	Data []byte
	// Namespace, if set, is the module through which files outside it reach this one.
	Namespace string
	// CheckedInts has the file's arithmetic on ints raise where it would wrap.
	CheckedInts bool
}

// Config is what a compilation depends on, besides its files.
type Config struct {
	// WordBits is the width of the target's words.
	WordBits int
	// Stdlib says that the files are the standard library itself.
	Stdlib bool
	// Later gives, for some of its modules, the names that came after OCaml 4.13, with spaces between.
	Later map[string]string
	// Trusted says that they are one of the compiler's other libraries. Like the standard
	// one, it may name the primitives of the IRs, and its casts give each value its true type.
	Trusted bool
	// Lookup finds a unit that is not among the files, the standard library's
	// included. It is called when the unit is needed, once for each name. It
	// gives the zero Dependency if there is no such unit.
	Lookup func(unit string) (Dependency, error)
	// Typed, if set, is shown each implementation once it has been typed.
	Typed func(*diag.File, *typed.Unit)
}

// Dependency is a unit that was compiled before.
type Dependency struct {
	Interface *iface.Interface
	// Indirect marks a unit that is there only because others' types mention it.
	// A source that names it is told to depend on the library Label.
	Indirect bool
	Label    string
	// Namespace is set, in place of Interface, if a namespace has a module of that name.
	Namespace string
}

// Result is what a compilation gives.
type Result struct {
	// Units come after those that they depend on, and otherwise in the order of the files.
	Units    []Unit
	Warnings []*diag.Diagnostic
}

// Unit is a compiled unit.
type Unit struct {
	Name      string
	Interface *iface.Interface
	// Code is nil if the unit has only an .mli file.
	Code *term.Unit
}

// Compile compiles files, given in any order. A fault in them is a *diag.Diagnostic.
func Compile(config Config, files []File) (result *Result, err error) {
	sources, err := read(files, config.Stdlib)
	if err != nil {
		return nil, err
	}
	defer diag.Catch(&err)
	c := &compilation{Config: config, scope: newScope(config, sources)}
	if sources, err = c.scope.sorted(sources); err != nil {
		return nil, err
	}
	for _, s := range sources {
		if err := c.compile(s); err != nil {
			return nil, err
		}
	}
	return &c.Result, nil
}

type compilation struct {
	Config
	Result
	scope *scope
}

func (c *compilation) compile(s *source) (err error) {
	defer explainLimit(s, &err)
	ctx := c.scope.enter(s)
	unit, sig := Unit{Name: s.name}, (*types.Signature)(nil)
	var declared *typing.Declared
	if s.mli != nil {
		c.warn(s.mli, s.mli.Warnings)
		if declared, err = typing.Interface(ctx, s.mli); err != nil {
			c.scope.explainHiding(s, err)
			return err
		}
		sig = declared.Signature
	}
	if s.ml != nil {
		c.warn(s.ml, s.ml.Warnings)
		tree, err := typing.Implementation(ctx, s.name, s.ml, declared)
		if err != nil {
			c.scope.explainHiding(s, err)
			return err
		}
		if unit.Code, err = c.translate(s, tree); err != nil {
			return err
		}
		if sig = tree.Signature; c.Typed != nil {
			c.Typed(s.ml.Source, tree)
		}
	}
	markLater(sig, strings.Fields(c.Later[s.module]))
	if unit.Interface, err = iface.Export(s.name, sig); err != nil {
		return err
	}
	c.scope.leave(s, unit.Interface)
	c.Units = append(c.Units, unit)
	return nil
}

func (c *compilation) translate(s *source, tree *typed.Unit) (*term.Unit, error) {
	code, warnings, err := translate.Unit(tree, translate.Options{
		WordBits: c.WordBits, Source: s.ml.Source.Path, Path: c.scope.exceptionPath(s), CheckedInts: s.checkedInts,
		Standard: c.scope.context.Standard,
	})
	c.warn(s.ml, warnings)
	if err == nil {
		code.Casts = (code.Casts || s.intrudes) && !c.Trusted
	}
	return code, err
}

func (c *compilation) warn(file *ast.File, warnings []*diag.Diagnostic) {
	for _, w := range warnings {
		if file.Shows(w) {
			c.Warnings = append(c.Warnings, w)
		}
	}
}

// explainLimit, when deferred, turns the panic of a type that is too large into an error.
func explainLimit(s *source, err *error) {
	switch r := recover(); r.(type) {
	case nil:
	case types.TooLarge:
		*err = typing.TooLarge(s.whole())
	default:
		panic(r)
	}
}
