package modtype

import (
	"maps"

	"rules_ml/compiler/internal/front/types"
)

// Stuck says that an item's declaration cannot do without a path.
type Stuck struct{ Item, Path *types.Path }

// Eliminate returns a supertype of m that mentions no identifier for which gone
// holds: abbreviations are expanded and, failing that, made abstract. The result
// has the layout of m.
func Eliminate(m *types.ModuleType, gone func(*types.Path) bool) (*types.ModuleType, *Stuck) {
	e := &eliminator{gone: gone, done: map[*types.Type]*types.Type{}}
	m = e.moduleType(m, widen)
	return m, e.stuck
}

// direction tells how a module type may change.
type direction int

const (
	narrow direction = iota - 1
	keep
	widen
)

type eliminator struct {
	gone  func(*types.Path) bool
	item  *types.Path
	stuck *Stuck
	// culprit is the last path that could not be removed.
	culprit  *types.Path
	done     map[*types.Type]*types.Type
	unfolder types.Unfolder
}

func (e *eliminator) mentions(p *types.Path) bool {
	if p.Mentions(e.gone) {
		e.culprit = p
		return true
	}
	return false
}

func (e *eliminator) fail() {
	if e.stuck == nil {
		e.stuck = &Stuck{Item: e.item, Path: e.culprit}
	}
}

func (e *eliminator) moduleType(m *types.ModuleType, dir direction) *types.ModuleType {
	switch m.Kind {
	case types.Structure:
		items := types.NewSubst().Items(m.Signature.Items(), nil)
		// What is gone may be defined by these very items, and so bring their old identifiers back.
		renaming := types.NewSubst()
		for i, old := range m.Signature.Items() {
			if old.Space != types.ValueName {
				renaming.Bind(old, items[i])
			}
		}
		for _, item := range items {
			e.item = item
			item.Define(renaming.Declaration(e.declaration(item, dir), item))
		}
		return types.NewStructure(items)
	case types.Functor:
		subst, param := types.NewSubst().Param(m.Param)
		if param != nil {
			param.Define(e.moduleType(param.ModuleType(), -dir))
		}
		return &types.ModuleType{Kind: types.Functor, Param: param, Result: e.moduleType(subst.ModuleType(m.Result), dir)}
	case types.Named, types.Alias:
		return e.named(m, dir)
	default:
		return m
	}
}

func (e *eliminator) named(m *types.ModuleType, dir direction) *types.ModuleType {
	if !e.mentions(m.Path) {
		return m
	}
	if p := m.Path.Canonical(); !e.mentions(p) {
		return &types.ModuleType{Kind: m.Kind, Path: p}
	}
	if m.Path.ModuleType().Kind == types.Opaque {
		e.fail()
		return m
	}
	return e.moduleType(m.Path.ModuleType(), dir)
}

func (e *eliminator) declaration(item *types.Path, dir direction) types.Declaration {
	switch item.Space {
	case types.ValueName:
		v := *item.Value()
		v.Type = e.required(v.Type)
		return &v
	case types.TypeName:
		return e.decl(item, dir)
	case types.ClassName, types.ClassTypeName:
		return item.Decl().Map(item, e.required)
	case types.ExtensionName:
		return item.Extension().Map(item, e.required)
	case types.ModuleName:
		return e.moduleType(item.ModuleType(), dir)
	default:
		stuck := e.stuck
		m := e.moduleType(item.ModuleType(), keep)
		if e.stuck != stuck && dir == widen {
			e.stuck = stuck
			return &types.ModuleType{}
		}
		return m
	}
}

func (e *eliminator) decl(item *types.Path, dir direction) *types.Decl {
	d := *item.Decl()
	if dir == widen {
		if d.Manifest != nil && e.try(d.Manifest) == nil {
			d.Manifest = e.supertype(d.Manifest)
			d.Private = d.Manifest != nil && d.Kind == types.Abstract || d.Private && d.Kind != types.Abstract
			if d.Kind != types.Abstract {
				d.Manifest = nil
			}
		}
		for _, part := range d.Parts() {
			if e.try(part) == nil {
				d = types.Decl{Params: d.Params, Variance: d.Variance, Manifest: d.Manifest, Immediate: d.Immediate}
				break
			}
		}
	}
	return d.Map(item, e.required)
}

// supertype returns what t is a private abbreviation of, if that can stay.
func (e *eliminator) supertype(t *types.Type) *types.Type {
	for t = types.Reveal(t); t != nil; t = types.Reveal(t) {
		if kept := e.try(t); kept != nil {
			return kept
		}
	}
	return nil
}

func (e *eliminator) required(t *types.Type) *types.Type {
	if kept := e.try(t); kept != nil {
		return kept
	}
	e.fail()
	return t
}

// try returns a type equal to t that mentions nothing that is gone, or nil.
func (e *eliminator) try(t *types.Type) *types.Type {
	if t = t.Repr(); t.Kind == types.Var {
		return t
	}
	if kept := e.done[t]; kept != nil {
		return kept.Repr()
	}
	kept := e.tryParts(t)
	if kept == nil {
		if expanded := e.unfolder.Once(t); expanded != nil {
			kept = e.try(expanded)
		}
	}
	if len(e.done) > 2*types.MaxSize {
		panic(types.TooLarge{})
	}
	e.done[t] = kept
	return kept
}

func (e *eliminator) tryParts(t *types.Type) *types.Type {
	path := t.Path
	if e.mentions(path) {
		if path = types.Original(path); e.mentions(path) {
			return nil
		}
	}
	failed := false
	each := func(arg *types.Type) *types.Type {
		if !failed {
			if part := e.try(arg); part != nil {
				return part
			}
		}
		failed = true
		return arg
	}
	kept := t
	if !t.IsRow() {
		kept = t.MapArgs(path, each)
	} else if t.Detach(e.mentions) {
		if kept = t.MapRow(func(row *types.Type) { e.done[t] = row }, each); failed {
			// What was made inside may hold the row that has now failed.
			maps.DeleteFunc(e.done, func(_, made *types.Type) bool { return made != nil && !made.Repr().IsVariable() })
		}
	}
	if failed {
		return nil
	}
	return kept
}

// Applications lists the applications of functors that the types in m name.
func Applications(m *types.ModuleType) (found []*types.Path) {
	Eliminate(m, func(p *types.Path) bool {
		if p.Arg != nil {
			found = append(found, p)
		}
		return false
	})
	return found
}
