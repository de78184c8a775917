package iface

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/pb"
)

// validator checks that the tables can be read: each number is in range and of
// the right sort, nothing holds itself but by way of a row, and only what has no value is static.
type validator struct{ *pb.Interface }

func (v validator) valid() bool {
	return all(v.Paths, v.path) && all(v.Types, v.typ) && all(v.Items, v.item) && all(v.ModuleTypes, v.module) &&
		below(len(v.ModuleTypes), v.Root) && v.ModuleTypes[v.Root].GetSignature() != nil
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
	switch d := item.Declaration.(type) {
	case *pb.Interface_Item_Value:
		return item.Static == (d.Value.Primitive != "") && below(len(v.Types), d.Value.Type)
	case *pb.Interface_Item_Type:
		return item.Static && v.decl(d.Type)
	case *pb.Interface_Item_Class:
		return !item.Static && v.class(d.Class)
	case *pb.Interface_Item_ClassType:
		return item.Static && v.class(d.ClassType)
	case *pb.Interface_Item_Extension:
		return !item.Static && below(len(v.Types), d.Extension.Result) && d.Extension.Declared != nil && v.constructor(0, d.Extension.Declared)
	case *pb.Interface_Item_ModuleType:
		return item.Static && holdsOnly(item, len(v.ModuleTypes))
	default:
		return item.Declaration != nil && holdsOnly(item, len(v.ModuleTypes))
	}
}

// holdsOnly reports whether the item's module type, if it has one, comes before limit.
func holdsOnly(item *pb.Interface_Item, limit int) bool {
	switch d := item.Declaration.(type) {
	case *pb.Interface_Item_Module:
		return below(limit, d.Module)
	case *pb.Interface_Item_ModuleType:
		return below(limit, d.ModuleType)
	default:
		return true
	}
}

func (v validator) decl(d *pb.Interface_TypeDeclaration) bool {
	parameter := func(_ int, p *pb.Interface_Parameter) bool { return below(len(v.Types), p.Type) }
	return below(len(declKinds), uint32(d.Kind)) && (d.Manifest == nil || below(len(v.Types), *d.Manifest)) &&
		all(d.Parameters, parameter) && all(d.Constructors, v.constructor) && all(d.Fields, v.field) &&
		(len(d.Constructors) == 0 || d.Kind == pb.Interface_TypeDeclaration_KIND_VARIANT) &&
		(len(d.Fields) > 0) == (d.Kind == pb.Interface_TypeDeclaration_KIND_RECORD) &&
		(!d.Unboxed || len(d.Fields) == 1 || len(d.Constructors) == 1 && len(d.Constructors[0].Arguments)+len(d.Constructors[0].Record) == 1) &&
		all(d.Constructors, func(_ int, c *pb.Interface_Constructor) bool {
			return c.Result == nil || v.Types[*c.Result].GetConstructed() != nil && len(v.Types[*c.Result].GetConstructed().Arguments) == len(d.Parameters)
		})
}

func (v validator) class(d *pb.Interface_TypeDeclaration) bool {
	if !v.decl(d) || d.Manifest == nil {
		return false
	}
	t := v.Types[*d.Manifest]
	for t.GetArrow() != nil {
		t = v.Types[t.GetArrow().Result]
	}
	return t.GetClassBody() != nil
}

func (v validator) constructor(_ int, c *pb.Interface_Constructor) bool {
	return below(len(v.Types), c.Arguments...) && all(c.Record, v.field) && (c.Result == nil || below(len(v.Types), *c.Result))
}

func (v validator) field(_ int, f *pb.Interface_Field) bool {
	return below(len(v.Types), f.Type) && below(len(v.Types), f.Bound...)
}

// names reports whether a path, which must come before limit, is in the space.
func (v validator) names(space types.Space, index uint32, limit int) bool {
	if !below(limit, index) {
		return false
	}
	switch p := v.Paths[index].Form.(type) {
	case *pb.Interface_Path_Item:
		return spaceOf(v.Items[p.Item]) == space
	case *pb.Interface_Path_Builtin:
		return space == types.TypeName
	case *pb.Interface_Path_Component:
		return spaces[p.Component.Space] == space
	default:
		return space == types.ModuleName
	}
}

func (v validator) path(i int, path *pb.Interface_Path) bool {
	switch p := path.Form.(type) {
	case *pb.Interface_Path_Item:
		return below(len(v.Items), p.Item)
	case *pb.Interface_Path_Unit:
		return p.Unit != ""
	case *pb.Interface_Path_Builtin:
		return p.Builtin != pb.Interface_BUILTIN_INVALID && below(len(builtins), uint32(p.Builtin))
	case *pb.Interface_Path_Component:
		return v.names(types.ModuleName, p.Component.Module, i) && below(len(spaces), uint32(p.Component.Space))
	case *pb.Interface_Path_Application:
		return v.names(types.ModuleName, p.Application.Functor, i) && v.names(types.ModuleName, p.Application.Argument, i)
	default:
		return false
	}
}

func (v validator) typ(i int, typ *pb.Interface_Type) bool {
	switch t := typ.Form.(type) {
	case *pb.Interface_Type_Variable, *pb.Interface_Type_Bound:
		return true
	case *pb.Interface_Type_Arrow:
		return below(i, t.Arrow.Parameter, t.Arrow.Result)
	case *pb.Interface_Type_Tuple:
		return below(i, t.Tuple.Parts...) && len(t.Tuple.Parts) >= 2
	case *pb.Interface_Type_Constructed:
		c := t.Constructed
		return below(i, c.Arguments...) && v.names(types.TypeName, c.Path, len(v.Paths)) && v.fitsBuiltin(c)
	case *pb.Interface_Type_Variant:
		return entries(t.Variant.Entries, len(v.Types), true)
	case *pb.Interface_Type_Object:
		return entries(t.Object.Entries, len(v.Types), false)
	case *pb.Interface_Type_Package:
		return entries(t.Package.Constraints, i, false) && v.names(types.ModuleTypeName, t.Package.Path, len(v.Paths))
	case *pb.Interface_Type_Poly:
		return below(i, t.Poly.Body) && below(i, t.Poly.Bound...) && len(t.Poly.Bound) > 0 && all(t.Poly.Bound, v.bindable)
	case *pb.Interface_Type_ClassBody:
		return below(i, t.ClassBody.Self) && v.Types[t.ClassBody.Self].GetObject() != nil && entries(t.ClassBody.Members, i, false)
	default:
		return false
	}
}

func (v validator) bindable(_ int, index uint32) bool {
	t := v.Types[index]
	_, bound := t.Form.(*pb.Interface_Type_Bound)
	return bound || t.GetVariant().GetUniversal() || t.GetObject().GetUniversal()
}

// entries checks the order of the names, and the number of types that each has. Those must come before limit.
func entries(list []*pb.Interface_Entry, limit int, tags bool) bool {
	return all(list, func(i int, e *pb.Interface_Entry) bool {
		count := len(e.Types)
		if e.Bare {
			count++
		}
		return e.Name != "" && (i == 0 || list[i-1].Name < e.Name) && below(limit, e.Types...) &&
			(count == 1 || count > 1 && e.MayBeAbsent) && (tags || !e.Bare && !e.MayBeAbsent)
	})
}

func (v validator) fitsBuiltin(t *pb.Interface_Constructed) bool {
	b := v.Paths[t.Path].GetBuiltin()
	return b == pb.Interface_BUILTIN_INVALID || len(t.Arguments) == builtins[b].Arity()
}

func (v validator) module(i int, module *pb.Interface_ModuleType) bool {
	earlier := func(_ int, item uint32) bool { return below(len(v.Items), item) && holdsOnly(v.Items[item], i) }
	switch m := module.Form.(type) {
	case *pb.Interface_ModuleType_Signature:
		return all(m.Signature.Items, earlier)
	case *pb.Interface_ModuleType_Functor:
		p := m.Functor.Parameter
		return below(i, m.Functor.Result) && (p == nil || earlier(0, *p) && spaceOf(v.Items[*p]) == types.ModuleName)
	case *pb.Interface_ModuleType_Named:
		return v.names(types.ModuleTypeName, m.Named, len(v.Paths))
	case *pb.Interface_ModuleType_Alias:
		return v.names(types.ModuleName, m.Alias, len(v.Paths))
	default:
		return true
	}
}
