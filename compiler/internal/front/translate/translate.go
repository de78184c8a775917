// Package translate takes a typed unit to εML. Patterns become flat matches,
// labels become positions, and effects are put in the order that ocamlopt gives
// them, since εML evaluates from left to right:
//
//	module M = struct let x = (f (), g ()) end   ⇒   U.M.x = let b = g () in block(f (), b)
//
// Each value of a structure at the top of a unit is a Def of its own, and no
// block is made for the structure unless a functor needs one.
package translate

import (
	"fmt"
	"maps"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Options is what a translation depends on, besides the unit.
type Options struct {
	// WordBits is the width of the target's words.
	WordBits int
	// Source is the path of the unit's file.
	Source string
	// Path is the unit in the names of its exceptions.
	Path string
	// CheckedInts has arithmetic on ints raise where it would wrap.
	CheckedInts bool
	// Standard has the primitives that the IRs lack.
	Standard external.Library
}

type translator struct {
	Options
	solver   *types.Solver
	out      *term.Unit
	warnings []*diag.Diagnostic
	values   map[*types.Path]value
	// private holds the Defs that are not exported yet.
	private map[string]*term.Def
	// dataTypes finds a variant by its declaration, and else by its text.
	dataTypes map[any]int32
	effects   map[*term.Term]prim.Effects
	shared    map[typed.Expr]sharedBody
	// instead holds, until its turn comes, what translates an expression whose value goes elsewhere.
	instead map[typed.Expr]func() *term.Term
	twins
	// expected holds the calls that are marked [@tailcall], by their origins.
	expected map[*origin.Pos]expectation
	// definitions gives the code that let binds to a variable, and callees what was seen of it.
	definitions map[*term.Var]*term.Term
	callees     map[*term.Term]callee
	// judged holds the externals that are known to be no casts.
	judged   map[*types.Value]bool
	labels   int
	exported int
	// stage is that of the class expression in hand, and stages gives an object's by its self.
	stage  *stage
	stages map[*types.Path]*stage
	within surroundings
	// lastModule is where a module was last named.
	lastModule diag.Span
	// definition is the one from which the present code comes, or nil.
	definition *origin.Definition
}

// Unit translates u. A fault in it is a *diag.Diagnostic.
func Unit(u *typed.Unit, options Options) (code *term.Unit, warnings []*diag.Diagnostic, err error) {
	defer diag.Catch(&err)
	t := &translator{
		Options:     options,
		solver:      u.Solver,
		out:         &term.Unit{Name: u.Name, Source: options.Source},
		values:      map[*types.Path]value{},
		private:     map[string]*term.Def{},
		dataTypes:   map[any]int32{},
		instead:     map[typed.Expr]func() *term.Term{},
		twins:       twins{marked: u.TailModCons, idents: map[*types.Path]*types.Path{}, holes: map[typed.Expr]choice{}},
		expected:    map[*origin.Pos]expectation{},
		effects:     map[*term.Term]prim.Effects{},
		definitions: map[*term.Var]*term.Term{},
		callees:     map[*term.Term]callee{},
		shared:      map[typed.Expr]sharedBody{},
		stages:      map[*types.Path]*stage{},
		judged:      map[*types.Value]bool{},
	}
	t.within.text = u.Name
	checkArities(u.Externals)
	top := &scope{t: t, top: true}
	renamed := map[string]string{}
	t.export(u.Name, t.module(top, u.Module, options.Path), u.Signature, renamed)
	t.finish(renamed)
	slices.SortStableFunc(t.warnings, func(a, b *diag.Diagnostic) int { return int(a.Span.Start - b.Span.Start) })
	return t.out, t.warnings, nil
}

// symbol names the field of a structure that is itself called prefix.
func symbol(prefix string, field *types.Path) string {
	if field.Space == types.ExtensionName {
		return naming.Extension(prefix, field.Name)
	}
	if field.Space == types.ClassName {
		return naming.Class(prefix, field.Name)
	}
	return naming.Member(prefix, field.Name)
}

// export gives each field of a structure the name by which other units know it.
func (t *translator) export(prefix string, v value, sig *types.Signature, renamed map[string]string) {
	for i, field := range sig.Fields() {
		// Signatures can double at each step, and the unit's is spelt out here.
		if t.exported++; t.exported > types.MaxSize {
			panic(types.TooLarge{})
		}
		name := symbol(prefix, field)
		if field.Space == types.ModuleName {
			m := field.ModuleType().Unfold()
			if m.Kind == types.Alias {
				continue // Others see what it stands for.
			}
			if m.Kind == types.Structure {
				t.export(name, v.field(i), m.Signature, renamed)
				continue
			}
		}
		body := v.field(i).term()
		if d := t.private[body.Sym]; d != nil && body.Op == term.Global {
			delete(t.private, d.Name)
			renamed[d.Name], d.Name, d.Exported = name, name, true
			continue
		}
		t.out.Defs = append(t.out.Defs, &term.Def{Name: name, Exported: true, Body: body, Label: field.Name})
	}
}

// finish makes the Defs nameless, and lists the units that they use.
func (t *translator) finish(renamed map[string]string) {
	imports := map[string]bool{}
	for _, d := range t.out.Defs {
		t.checkTailCalls(d.Body, false)
		d.Body = term.Close(d.Body)
		completeOrigins(d.Body, nil)
		term.Walk(d.Body, func(use *term.Term) {
			if use.Op != term.Global {
				return
			}
			if name, ok := renamed[use.Sym]; ok {
				use.Sym = name
			}
			imports[naming.UnitOf(use.Sym)] = true
			t.out.Casts = t.out.Casts || external.GlobalCasts(use.Sym) && !naming.InLibrary(t.out.Name)
		})
	}
	delete(imports, t.out.Name)
	for i := 0; imports[naming.LibraryUnit("Gc")] && i < len(t.out.Defs); i++ {
		keepObservers(t.out.Defs[i].Body)
	}
	t.out.Imports = slices.Sorted(maps.Keys(imports))
}

// define adds a private Def, and returns it. Its body may be given later.
func (t *translator) define(label string, body *term.Term) *term.Def {
	t.claim(body)
	d := &term.Def{Name: naming.Private(t.out.Name, len(t.out.Defs)), Label: label, Body: body}
	t.out.Defs, t.private[d.Name] = append(t.out.Defs, d), d
	return d
}

// declare makes the variable for an identifier.
func (t *translator) declare(ident *types.Path) *term.Var {
	v := &term.Var{Name: ident.Name}
	if ident.Space == types.ValueName {
		v.Kind = shape.Boxed(ident.Value().Type, t.WordBits)
	}
	t.values[ident] = atom{term.NewRef(v)}
	return v
}

// Var gives the variable that declare made.
func (t *translator) Var(ident *types.Path) *term.Var { return t.values[ident].term().Var }

// Solver gives the one that typed the unit.
func (t *translator) Solver() *types.Solver { return t.solver }

// Label gives a new label.
func (t *translator) Label() int {
	t.labels++
	return t.labels
}

// Extension gives the value of an extensible type's constructor.
func (t *translator) Extension(c *types.Constructor) *term.Term { return t.path(c.Extension).term() }

// DataType gives a variant's place among the unit's Types.
func (t *translator) DataType(decl *types.Decl) int32 {
	if i, known := t.dataTypes[decl]; known {
		return i
	}
	data := &term.DataType{Name: decl.Self.Path.Name}
	for _, c := range decl.Constructors {
		data.Constructors = append(data.Constructors, term.Constructor{Name: c.Name, Arity: len(c.Parts())})
	}
	text := fmt.Sprint(*data)
	if _, known := t.dataTypes[text]; !known {
		t.dataTypes[text] = int32(len(t.out.Types))
		t.out.Types = append(t.out.Types, data)
	}
	t.dataTypes[decl] = t.dataTypes[text]
	return t.dataTypes[text]
}
