package order

import (
	"maps"
	"slices"

	"rules_ml/compiler/internal/front/ast"
)

// FreeModules lists the modules that a file names and does not bind, in the order
// of the text. Of the uses of one module that differ only by their place, it gives the first.
func FreeModules(file *ast.File) []Use {
	w := newWalker()
	w.file(file)
	return w.uses
}

// Submodules lists the modules that a file declares at its top level.
func Submodules(file *ast.File) []string {
	return slices.Sorted(maps.Keys(newWalker().file(file).modules))
}

// shape is what the syntax tells of a module, of a module type or of a functor's result.
type shape struct {
	modules, moduleTypes map[string]*shape
	// foreign names the modules of other files whose contents it has too.
	foreign []string
}

func newShape() *shape {
	return &shape{modules: map[string]*shape{}, moduleTypes: map[string]*shape{}}
}

func (s *shape) include(other *shape) {
	maps.Copy(s.modules, other.modules)
	maps.Copy(s.moduleTypes, other.moduleTypes)
	for _, name := range other.foreign {
		if !slices.Contains(s.foreign, name) {
			s.foreign = append(slices.Clip(s.foreign), name)
		}
	}
}

// part returns the shape of the component in table that has the name.
func (s *shape) part(table map[string]*shape, name string) *shape {
	if part := table[name]; part != nil {
		return part
	}
	part := &shape{}
	for _, parent := range s.foreign {
		part.foreign = append(part.foreign, parent+"."+name)
	}
	return part
}

type walker struct {
	// scopes are nested, the innermost last.
	scopes []*shape
	uses   []Use
	seen   map[string][]int
	// unpacked holds the modules that the patterns in hand bind, or is nil.
	unpacked *shape
}

func newWalker() *walker { return &walker{seen: map[string][]int{}} }

func (w *walker) enter() { w.scopes = append(w.scopes, newShape()) }
func (w *walker) leave() { w.scopes = w.scopes[:len(w.scopes)-1] }

func (w *walker) scope() *shape { return w.scopes[len(w.scopes)-1] }

func (w *walker) file(file *ast.File) *shape {
	if file.Interface {
		return w.items(file.Signature)
	}
	return w.items(file.Structure)
}

// qualified notes the module that qualifies the name of a value, type, field or constructor.
func (w *walker) qualified(p *ast.Path) {
	if p != nil && p.Parent != nil {
		w.modulePath(p.Parent, false)
	}
}

func (w *walker) modulePath(p *ast.Path, alias bool) *shape {
	switch {
	case p.Arg != nil:
		result := w.modulePath(p.Parent, false)
		w.modulePath(p.Arg, false)
		return result
	case p.Parent != nil:
		parent := w.modulePath(p.Parent, false)
		return parent.part(parent.modules, p.Name)
	}
	use := Use{Name: p.Name, Span: p.Span, Alias: alias}
	for _, scope := range slices.Backward(w.scopes) {
		if s := scope.modules[p.Name]; s != nil {
			return s
		}
		use.Opened = append(use.Opened, scope.foreign...)
	}
	if !slices.ContainsFunc(w.seen[p.Name], func(i int) bool {
		return (alias || !w.uses[i].Alias) && (len(w.uses[i].Opened) == 0 || slices.Equal(w.uses[i].Opened, use.Opened))
	}) {
		w.seen[p.Name] = append(w.seen[p.Name], len(w.uses))
		w.uses = append(w.uses, use)
	}
	return &shape{foreign: []string{p.Name}}
}

func (w *walker) moduleTypePath(p *ast.Path) *shape {
	if p.Parent != nil {
		parent := w.modulePath(p.Parent, false)
		return parent.part(parent.moduleTypes, p.Name)
	}
	for _, scope := range slices.Backward(w.scopes) {
		if s := scope.moduleTypes[p.Name]; s != nil {
			return s
		}
	}
	return &shape{}
}

func (w *walker) items(items []ast.Item) *shape {
	w.enter()
	defer w.leave()
	exported := newShape()
	for _, item := range items {
		if declared := w.item(item); declared != nil {
			exported.include(declared)
		}
	}
	return exported
}

// item adds to the scope what an item binds, and returns what it exports, or nil.
func (w *walker) item(item ast.Item) (declared *shape) {
	switch item := item.(type) {
	case *ast.ModuleBinding:
		declared = &shape{modules: map[string]*shape{item.Name.Text: w.boundModule(item.Module)}}
	case *ast.ModuleDecl:
		declared = &shape{modules: map[string]*shape{item.Name.Text: w.moduleType(item.Type)}}
	case *ast.ModuleTypeDecl:
		declared = &shape{moduleTypes: map[string]*shape{item.Name.Text: w.moduleType(item.Type)}}
	case *ast.RecModules:
		declared = w.recModules(item)
	case *ast.Include:
		declared = w.module(item.Module)
	case *ast.IncludeType:
		declared = w.moduleType(item.Type)
	case *ast.ModuleSubst:
		w.scope().modules[item.Name.Text] = w.modulePath(item.Path, false)
	case *ast.Open:
		w.scope().include(w.module(item.Module))
	default:
		w.coreItem(item)
	}
	if declared != nil {
		w.scope().include(declared)
	}
	return declared
}

func (w *walker) recModules(item *ast.RecModules) *shape {
	declared := newShape()
	for _, m := range item.Modules {
		w.scope().modules[m.Name.Text] = &shape{}
	}
	for _, m := range item.Modules {
		declared.modules[m.Name.Text] = w.moduleType(m.Type)
	}
	w.scope().include(declared)
	for _, m := range item.Modules {
		w.module(m.Module)
	}
	return declared
}

func (w *walker) boundModule(m ast.Module) *shape {
	if name, ok := m.(*ast.ModuleIdent); ok {
		return w.modulePath(name.Path, true)
	}
	return w.module(m)
}

func (w *walker) module(m ast.Module) *shape {
	switch m := m.(type) {
	case *ast.ModuleIdent:
		return w.modulePath(m.Path, false)
	case *ast.Structure:
		return w.items(m.Items)
	case *ast.Functor:
		w.enterFunctor(m.Param)
		defer w.leave()
		return w.module(m.Body)
	case *ast.ApplyFunctor:
		result := w.module(m.Functor)
		w.module(m.Arg)
		return result
	case *ast.Unpack:
		w.expr(m.Expr)
		if annotated, is := m.Expr.(*ast.Constraint); is {
			return w.packageShape(annotated.Type)
		}
		return &shape{}
	case *ast.ModuleConstraint:
		w.module(m.Module)
		return w.moduleType(m.Type)
	default:
		return &shape{}
	}
}

func (w *walker) enterFunctor(param *ast.FunctorParam) {
	w.enter()
	if param != nil {
		w.scope().modules[param.Name.Text] = w.moduleType(param.Type)
	}
}

func (w *walker) moduleType(t ast.ModuleType) *shape {
	switch t := t.(type) {
	case *ast.NamedModuleType:
		return w.moduleTypePath(t.Path)
	case *ast.Signature:
		return w.items(t.Items)
	case *ast.FunctorType:
		w.enterFunctor(t.Param)
		defer w.leave()
		return w.moduleType(t.Result)
	case *ast.With:
		result := w.moduleType(t.Type)
		for _, c := range t.Constraints {
			w.constraint(c)
		}
		return result
	case *ast.TypeOf:
		return w.module(t.Module)
	case *ast.AliasModuleType:
		return w.modulePath(t.Path, true)
	default:
		return &shape{}
	}
}

func (w *walker) constraint(c ast.WithConstraint) {
	switch {
	case c.Type != nil:
		w.typeDecl(c.Type)
	case c.Module != nil:
		w.modulePath(c.Module, false)
	default:
		w.moduleType(c.ModuleType)
	}
}
