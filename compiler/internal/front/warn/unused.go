package warn

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// declaration is something that gets a warning if it is not used.
type declaration struct {
	note    *types.Note
	at      diag.Span
	warning diag.Warning
	// what is the kind of thing, in a word or two.
	what, name string
	// needs lists the uses that a constructor or a field should have, the gravest first.
	needs []need
	// siblings are the variables of the same binding of a local let. If one is used, the warning is the milder one.
	siblings []*types.Note
}

// need is a use, and what is said of a declaration that has others but lacks this one.
type need struct {
	use  types.Use
	lack string
}

var (
	toBeBuilt   = []need{{types.Built, "is never used to build a value"}}
	toBeRead    = []need{{types.Read, "is never read"}}
	toBeWritten = []need{toBeRead[0], {types.Written, "is mutable, but never changed"}}
)

type noteKey struct {
	offset  int32
	warning diag.Warning
}

// watch returns the note for a declaration, whose attributes are on the phrase at offset. It is nil if none is needed.
func (w *Watcher) watch(d declaration, offset int32) *types.Note {
	watched := w.may(d.warning) && !strings.HasPrefix(d.name, "_")
	if !watched && w.alerts[offset] == nil {
		return nil
	}
	key := noteKey{d.at.Start, d.warning}
	if w.notes[key] == nil {
		d.note = &types.Note{Alerts: w.alerts[offset]}
		if w.notes[key] = d.note; watched {
			w.declarations = append(w.declarations, d)
		}
	}
	return w.notes[key]
}

// noAttributes is the offset of no phrase.
const noAttributes = -2

// Signature says that a signature, or the definition of a module type, begins. Its result says that it has ended.
func (w *Watcher) Signature() (end func()) {
	w.signatures++
	return func() { w.signatures-- }
}

// Declare watches an item that is no let, type definition or extension.
func (w *Watcher) Declare(at diag.Span, ident *types.Path) {
	switch {
	case ident.Space == types.ValueName:
		ident.Note = w.watch(declaration{at: at, warning: diag.UnusedValue, what: "value", name: ident.Name}, at.Start)
	case ident.Space == types.ModuleName:
		ident.Note = w.watch(w.module(at, ident), at.Start)
	case ident.Space != types.ExtensionName && (w.watchesItems() || w.alerts[at.Start] != nil):
		ident.Note = &types.Note{Alerts: w.alerts[at.Start]}
	}
}

// module describes a module. As in OCaml, a recursive one counts as a parameter.
func (w *Watcher) module(at diag.Span, ident *types.Path) declaration {
	d := declaration{at: at, warning: diag.UnusedModule, what: "module", name: ident.Name}
	if ident.Param && w.signatures > 0 {
		d.warning = diag.UnusedFunctorParameter
	}
	return d
}

// Extension watches an exception, or another constructor of an extensible type.
func (w *Watcher) Extension(e *typed.Extension) {
	d, k := declaration{at: e.Span, what: "extension constructor", name: e.Var.Name}, e.Var.Extension()
	if w.signatures == 0 {
		d.warning = diag.UnusedExtension
	}
	if k.Result.Is(types.Exn) {
		d.what = "exception"
	}
	if e.Rebind == nil && !k.Private {
		d.needs = toBeBuilt
	}
	e.Var.Note = w.watch(d, e.Span.Start)
}

// Parameter watches that of a functor.
func (w *Watcher) Parameter(at diag.Span, ident *types.Path) {
	d := w.module(at, ident)
	d.what = "functor parameter"
	ident.Note = w.watch(d, noAttributes)
}

// Open returns the note that tells whether an open is used.
func (w *Watcher) Open(at diag.Span, p *ast.Path, bang bool) *types.Note {
	d := declaration{at: at, warning: diag.UnusedOpen, what: "open", name: p.String()}
	if bang {
		d.warning, d.what = diag.UnusedOpenBang, "open!"
	}
	if at.Start < 0 {
		return nil // A flag asked for it.
	}
	return w.watch(d, noAttributes)
}

// ForIndex watches the variable of a loop.
func (w *Watcher) ForIndex(e *ast.For, ident *types.Path) {
	ident.Note = w.watch(declaration{at: e.Span, warning: diag.UnusedForIndex, what: "for-loop index", name: ident.Name}, noAttributes)
}

// Ancestor watches the name of an inherited class.
func (w *Watcher) Ancestor(m *ast.Member, ident *types.Path) {
	ident.Note = w.watch(declaration{at: m.Span, warning: diag.UnusedAncestor, what: "ancestor variable", name: ident.Name}, noAttributes)
}

// LocalType watches a locally abstract type.
func (w *Watcher) LocalType(e *ast.NewType, ident *types.Path) {
	ident.Note = w.watch(declaration{at: e.Name.Span, warning: diag.UnusedType, what: "type", name: ident.Name}, noAttributes)
}

// Types watches a group of types that are about to be defined.
func (w *Watcher) Types(written *ast.Types, idents []*types.Path) *Group {
	members := make([][]*types.Note, len(idents))
	for i, ident := range idents {
		at := written.Decls[i].Span
		ident.Note = w.watch(declaration{at: at, warning: diag.UnusedType, what: "type", name: ident.Name}, at.Start)
		if ident.Note == nil && w.may(diag.UnusedType) {
			ident.Note = &types.Note{}
		}
		members[i] = []*types.Note{ident.Note}
	}
	w.duplicates(written)
	if !w.may(diag.UnusedType) {
		return nil
	}
	return w.newGroup(members)
}

// duplicates finds the constructors and fields that two types of a group both have.
func (w *Watcher) duplicates(group *ast.Types) {
	if !w.may(diag.DuplicateDefinitions) || len(group.Decls) == 1 {
		return
	}
	owners := map[string]*ast.TypeDecl{}
	add := func(d *ast.TypeDecl, what string, name ast.Name) {
		if first := owners[name.Text]; first != nil {
			w.warn(diag.DuplicateDefinitions, name.Span, "both %s and %s have a %s %s.", first.Name.Text, d.Name.Text, what, name.Text)
		} else {
			owners[name.Text] = d
		}
	}
	for _, d := range group.Decls {
		for _, k := range d.Constructors {
			add(d, "constructor", k.Name)
		}
		for _, f := range d.Fields {
			add(d, "field", f.Name)
		}
	}
}

// Members watches the constructors or fields of a definition.
func (w *Watcher) Members(written *ast.TypeDecl, d *types.Decl) {
	watch := func(member declaration) *types.Note {
		if w.signatures > 0 || strings.HasPrefix(written.Name.Text, "_") {
			member.warning = 0
		}
		return w.watch(member, member.at.Start)
	}
	for i, k := range d.Constructors {
		member := declaration{at: written.Constructors[i].Span, warning: diag.UnusedConstructor, what: "constructor", name: k.Name}
		if !d.Private {
			member.needs = toBeBuilt
		}
		k.Note = watch(member)
	}
	for i, f := range d.Fields {
		member := declaration{at: written.Fields[i].Span, warning: diag.UnusedField, what: "field", name: f.Name, needs: toBeRead}
		if f.Mutable && !d.Private {
			member.needs = toBeWritten
		}
		f.Note = watch(member)
	}
}

// Use records that the name at a place means p, or goes through it.
func (w *Watcher) Use(at diag.Span, p *types.Path) {
	if n := p.Noted(); n != nil && !p.Unit {
		n.Add(types.Mentioned)
		w.alert(at, n, func() string {
			if p.Space == types.ModuleName {
				return "module " + types.PathName(p)
			}
			return types.PathName(p)
		})
	}
}

// Enter records that a name looks inside the module p. The alerts of a unit are known only then.
func (w *Watcher) Enter(at diag.Span, p *types.Path) {
	if p.Unit {
		w.alert(at, p.Note, func() string { return "module " + p.Name })
	}
}

// UseConstructor records a use of k, and so of its type.
func (w *Watcher) UseConstructor(written *ast.Path, k *types.Constructor, use types.Use) {
	if k.Extension != nil {
		w.useMember(written, k.Extension.Noted(), k.Result.Repr().Path, use)
	} else {
		w.useMember(written, k.Note, k.Owner.Self.Path, use)
	}
}

// UseField records a use of f, and so of its type.
func (w *Watcher) UseField(written *ast.Path, f *types.Field, use types.Use) {
	w.useMember(written, f.Note, f.Owner.Self.Path, use)
}

func (w *Watcher) useMember(written *ast.Path, n *types.Note, owner *types.Path, use types.Use) {
	n.Add(use)
	w.alert(written.Span, n, func() string { return written.Name })
	if owner != nil && w.may(diag.UnusedType) {
		owner.Noted().Add(types.Mentioned)
	}
}

// Export records that other units see the file's whole signature. If that is written, it also uses what it asks of functors' arguments.
func (w *Watcher) Export(sig *types.Signature) {
	if w.watchesItems() {
		(&types.ModuleType{Kind: types.Structure, Signature: sig}).Export(w.file.Interface)
	}
}

func (w *Watcher) watchesItems() bool {
	return w.may(diag.UnusedValue, diag.UnusedType, diag.UnusedConstructor, diag.UnusedExtension, diag.UnusedModule, diag.UnusedFunctorParameter, diag.UnusedField)
}

func (w *Watcher) reportUnused() {
	for _, g := range w.groups {
		g.release()
	}
	for _, d := range w.declarations {
		if d.note.Uses == 0 {
			if anyUsed(d.siblings) {
				d.warning = diag.UnusedVarStrict
			}
			w.warn(d.warning, d.at, "unused %s %s.", d.what, d.name)
			continue
		}
		for _, n := range d.needs {
			if d.note.Uses&n.use == 0 {
				w.warn(d.warning, d.at, "the %s %s %s.", d.what, d.name, n.lack)
				break
			}
		}
	}
}
