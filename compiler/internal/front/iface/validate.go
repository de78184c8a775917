package iface

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/proto/pb"
)

// validator checks that the tables can be read: each number is in range and of
// the right sort, and nothing holds itself.
type validator struct{ *pb.Interface }

func (v validator) valid() bool {
	return all(v.Items, v.item) && all(v.Paths, v.path) && all(v.Types, v.typ) && all(v.Modules, v.module) &&
		below(len(v.Modules), v.Root) && types.ModuleKind(v.Modules[v.Root].Kind) == types.Structure
}

func all[T any](table []T, valid func(int, T) bool) bool {
	for i, entry := range table {
		if !valid(i, entry) {
			return false
		}
	}
	return true
}

func below(limit int, indices ...uint32) bool {
	return all(indices, func(_ int, index uint32) bool { return int64(index) < int64(limit) })
}

func (v validator) item(_ int, item *pb.Interface_Item) bool {
	if !below(int(types.ModuleTypeName)+1, item.Space) || !below(len(v.Types)+1, item.Type) ||
		!below(len(v.Types), item.Params...) || !all(item.Constructors, v.constructor) || !all(item.Fields, v.field) {
		return false
	}
	switch types.Space(item.Space) {
	case types.ValueName:
		return item.Type != 0 && item.Module == 0
	case types.TypeName:
		return item.Kind <= uint32(types.Extensible) && item.Module == 0 &&
			(len(item.Constructors) == 0 || item.Kind == uint32(types.Variant)) &&
			(len(item.Fields) > 0) == (item.Kind == uint32(types.Record))
	case types.ExtensionName:
		return item.Type != 0 && len(item.Constructors) == 1 && item.Module == 0
	default:
		return item.Module != 0 && below(len(v.Modules), item.Module-1)
	}
}

func (v validator) constructor(_ int, c *pb.Interface_Constructor) bool {
	return below(len(v.Types), c.Args...) && all(c.Inline, v.field)
}

func (v validator) field(_ int, f *pb.Interface_Field) bool {
	return below(len(v.Types), f.Type) && below(len(v.Types), f.Bound...)
}

// names reports whether a path, which must come before limit, is in the space.
func (v validator) names(space types.Space, index uint32, limit int) bool {
	if !below(limit, index) {
		return false
	}
	switch p := v.Paths[index]; p.Kind {
	case pb.Interface_Path_ITEM:
		return v.Items[p.First].Space == uint32(space)
	case pb.Interface_Path_BUILTIN:
		return space == types.TypeName
	case pb.Interface_Path_COMPONENT:
		return p.Second == uint32(space)
	default:
		return space == types.ModuleName
	}
}

func (v validator) path(i int, p *pb.Interface_Path) bool {
	switch p.Kind {
	case pb.Interface_Path_ITEM:
		return below(len(v.Items), p.First)
	case pb.Interface_Path_UNIT:
		return p.Name != ""
	case pb.Interface_Path_BUILTIN:
		return p.First >= uint32(types.Int) && p.First < uint32(types.Exception)
	case pb.Interface_Path_COMPONENT:
		return v.names(types.ModuleName, p.First, i) && p.Second <= uint32(types.ModuleTypeName)
	case pb.Interface_Path_APPLY:
		return v.names(types.ModuleName, p.First, i) && v.names(types.ModuleName, p.Second, i)
	default:
		return false
	}
}

func (v validator) typ(i int, t *pb.Interface_Type) bool {
	switch t.Kind {
	case uint32(types.Var):
		return len(t.Args) == 0
	case uint32(types.Arrow):
		return below(i, t.Args...) && len(t.Args) == 2
	case uint32(types.Tuple):
		return below(i, t.Args...) && len(t.Args) >= 2
	case uint32(types.Con):
		return below(i, t.Args...) && v.names(types.TypeName, t.Head, len(v.Paths)) && v.fitsBuiltin(t)
	default:
		return false
	}
}

func (v validator) fitsBuiltin(t *pb.Interface_Type) bool {
	p := v.Paths[t.Head]
	return p.Kind != pb.Interface_Path_BUILTIN || len(t.Args) == types.Builtin(p.First).Arity()
}

func (v validator) module(i int, m *pb.Interface_Module) bool {
	earlier := func(_ int, item uint32) bool { return below(len(v.Items), item) && below(i+1, v.Items[item].Module) }
	if !all(m.Items, earlier) {
		return false
	}
	switch m.Kind {
	case uint32(types.Opaque), uint32(types.Structure):
		return true
	case uint32(types.Functor):
		return below(i, m.Target) && (len(m.Items) == 0 || v.Items[m.Items[0]].Space == uint32(types.ModuleName))
	case uint32(types.Named):
		return v.names(types.ModuleTypeName, m.Target, len(v.Paths))
	case uint32(types.Alias):
		return v.names(types.ModuleName, m.Target, len(v.Paths))
	default:
		return false
	}
}
