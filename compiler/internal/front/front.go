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
	"rules_ml/compiler/internal/front/warn"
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
	// Opens names the modules that are open from its start.
	Opens []string
	// Warnings is nil for the default settings.
	Warnings *warn.Settings
}

// Config is what a compilation depends on, besides its files.
type Config struct {
	// WordBits is the width of the target's words.
	WordBits int
	// Stdlib says that the files are the standard library itself.
	Stdlib bool
	// Later gives, for some of its modules, the names that came after OCaml 4.13, with spaces between.
	Later map[string]string
	// Deprecated gives, for some of its modules, the advice on each name that should no longer be used.
	Deprecated map[string]map[string]string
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
	sorted, err := c.scope.sorted(sources)
	tangled := err != nil
	for i := 0; i < len(sorted) && err == nil; i++ {
		err = c.compile(sorted[i])
		tangled = sorted[i].closesCycle(err)
	}
	if tangled {
		c = &compilation{Config: config, scope: newScope(config, sources)}
		err = c.untie(sources, err)
	}
	if err != nil {
		return nil, err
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
	var note *types.Note
	if s.mli != nil {
		ctx.Watch = c.watch(s, s.mli)
		if declared, err = typing.Interface(ctx, s.mli); err != nil {
			c.scope.explainHiding(s, err)
			return err
		}
		sig, note = declared.Signature, ctx.Watch.UnitNote()
		ctx.Watch.Export(sig)
		c.Warnings = append(c.Warnings, ctx.Watch.Finish()...)
	}
	if s.ml != nil {
		ctx.Watch = c.watch(s, s.ml)
		tree, err := typing.Implementation(ctx, s.name, s.ml, declared)
		if err != nil {
			c.scope.explainHiding(s, err)
			return err
		}
		if unit.Code, err = c.translate(s, tree, ctx.Watch); err != nil {
			return err
		}
		if sig = tree.Signature; c.Typed != nil {
			c.Typed(s.ml.Source, tree)
		}
		if s.mli == nil {
			note = ctx.Watch.UnitNote()
			ctx.Watch.Export(sig)
			ctx.Watch.Add(diag.Warningf(diag.MissingInterface, s.whole(), "this module has no .mli file."))
		}
		c.Warnings = append(c.Warnings, ctx.Watch.Finish()...)
	}
	markLater(sig, strings.Fields(c.Later[s.module]))
	markDeprecated(sig, c.Deprecated[s.module])
	if unit.Interface, err = iface.Export(s.name, sig, note); err != nil {
		return err
	}
	c.scope.leave(s, unit.Interface)
	c.Units = append(c.Units, unit)
	return nil
}

func (c *compilation) translate(s *source, tree *typed.Unit, watch *warn.Watcher) (*term.Unit, error) {
	code, warnings, err := translate.Unit(tree, translate.Options{
		WordBits: c.WordBits, Source: s.ml.Source.Path, Path: c.scope.exceptionPath(s), CheckedInts: s.checkedInts,
		Standard: c.scope.context.Standard,
	})
	watch.Add(warnings...)
	if err == nil {
		code.Casts = (code.Casts || s.intrudes) && !c.Trusted
	}
	return code, err
}

// watch begins to gather the warnings of one of a unit's files. Those of the compiler's own libraries are no user's concern.
func (c *compilation) watch(s *source, file *ast.File) *warn.Watcher {
	switch chosen := s.warnings[file]; {
	case c.Stdlib || c.Trusted || s.aliases:
		return warn.New(file, warn.Silent())
	case chosen != nil:
		return warn.New(file, *chosen)
	default:
		return warn.New(file, warn.Default())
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
