package migrate

import (
	"rules_ml/compiler/internal/pb"
	v1 "rules_ml/proto/pb"
)

// convertInterface keeps each entry's place in its table, and so every index.
func convertInterface(c *converter, old *v1.Interface) *pb.Interface {
	return &pb.Interface{
		Name: old.Name, Items: each(old.Items, c.item), Paths: each(old.Paths, c.path),
		Types: each(old.Types, c.typ), ModuleTypes: each(old.Modules, c.moduleType), Root: old.Root,
	}
}

func each[Old, New any](old []Old, convert func(Old) New) (list []New) {
	for _, entry := range old {
		list = append(list, convert(entry))
	}
	return list
}

// from1 converts an index that counted from 1, and must be there.
func (c *converter) from1(index uint32) uint32 {
	c.require(index > 0)
	return index - 1
}

func (c *converter) item(old *v1.Interface_Item) *pb.Interface_Item {
	item := &pb.Interface_Item{Name: old.Name, Static: old.Static, Parameter: old.Param}
	switch pb.Interface_Space(old.Space) {
	case pb.Interface_SPACE_VALUE:
		item.Declaration = &pb.Interface_Item_Value{Value: &pb.Interface_Value{Type: c.from1(old.Type), Primitive: old.Primitive, Arity: old.Arity}}
	case pb.Interface_SPACE_TYPE:
		item.Declaration = &pb.Interface_Item_Type{Type: typeDeclaration(old)}
	case pb.Interface_SPACE_EXTENSION:
		item.Declaration = &pb.Interface_Item_Extension{Extension: &pb.Interface_Extension{
			Result: c.from1(old.Type), Declared: at(c, each(old.Constructors, constructor), 0), Private: old.Private,
		}}
	case pb.Interface_SPACE_MODULE:
		item.Declaration = &pb.Interface_Item_Module{Module: c.from1(old.Module)}
	case pb.Interface_SPACE_MODULE_TYPE:
		item.Declaration = &pb.Interface_Item_ModuleType{ModuleType: c.from1(old.Module)}
	}
	return item
}

// The bits of a variance.
const (
	positive = 1 << iota
	negative
	weak
	injective
)

func typeDeclaration(old *v1.Interface_Item) *pb.Interface_TypeDeclaration {
	d := &pb.Interface_TypeDeclaration{
		Kind: pb.Interface_TypeDeclaration_Kind(old.Kind), Private: old.Private,
		Constructors: each(old.Constructors, constructor), Fields: each(old.Fields, field), Flat: old.Float,
	}
	for i, t := range old.Params {
		var v uint32 = positive | negative | weak
		if i < len(old.Variance) {
			v = old.Variance[i]
		}
		d.Parameters = append(d.Parameters, &pb.Interface_Parameter{
			Type: t, Positive: v&positive != 0, Negative: v&negative != 0, Weak: v&weak != 0, Injective: v&injective != 0,
		})
	}
	if old.Type != 0 {
		d.Manifest = new(old.Type - 1)
	}
	return d
}

func constructor(old *v1.Interface_Constructor) *pb.Interface_Constructor {
	return &pb.Interface_Constructor{Name: old.Name, Arguments: old.Args, Record: each(old.Inline, field)}
}

func field(old *v1.Interface_Field) *pb.Interface_Field {
	return &pb.Interface_Field{Name: old.Name, Mutable: old.Mutable, Type: old.Type, Bound: old.Bound}
}

func (c *converter) path(old *v1.Interface_Path) *pb.Interface_Path {
	p := &pb.Interface_Path{}
	switch old.Kind {
	case v1.Interface_Path_ITEM:
		p.Form = &pb.Interface_Path_Item{Item: old.First}
	case v1.Interface_Path_UNIT:
		p.Form = &pb.Interface_Path_Unit{Unit: old.Name}
	case v1.Interface_Path_BUILTIN:
		p.Form = &pb.Interface_Path_Builtin{Builtin: pb.Interface_Builtin(old.First)}
	case v1.Interface_Path_COMPONENT:
		p.Form = &pb.Interface_Path_Component{Component: &pb.Interface_Component{Module: old.First, Space: pb.Interface_Space(old.Second), Name: old.Name}}
	case v1.Interface_Path_APPLY:
		p.Form = &pb.Interface_Path_Application{Application: &pb.Interface_Application{Functor: old.First, Argument: old.Second}}
	}
	return p
}

func (c *converter) typ(old *v1.Interface_Type) *pb.Interface_Type {
	t := &pb.Interface_Type{}
	switch old.Kind {
	case 0:
		t.Form = &pb.Interface_Type_Variable{Variable: old.Head}
	case 1:
		t.Form = &pb.Interface_Type_Arrow{Arrow: &pb.Interface_Arrow{
			Parameter: at(c, old.Args, 0), Result: at(c, old.Args, 1), Label: old.Label, Optional: old.Optional,
		}}
	case 2:
		t.Form = &pb.Interface_Type_Tuple{Tuple: &pb.Interface_Tuple{Parts: old.Args}}
	case 3:
		t.Form = &pb.Interface_Type_Constructed{Constructed: &pb.Interface_Constructed{Path: old.Head, Arguments: old.Args}}
	}
	return t
}

func (c *converter) moduleType(old *v1.Interface_Module) *pb.Interface_ModuleType {
	m := &pb.Interface_ModuleType{}
	switch old.Kind {
	case 1:
		m.Form = &pb.Interface_ModuleType_Signature{Signature: &pb.Interface_Signature{Items: old.Items}}
	case 2:
		functor := &pb.Interface_Functor{Result: old.Target}
		if len(old.Items) > 0 {
			functor.Parameter = &old.Items[0]
		}
		m.Form = &pb.Interface_ModuleType_Functor{Functor: functor}
	case 3:
		m.Form = &pb.Interface_ModuleType_Named{Named: old.Target}
	case 4:
		m.Form = &pb.Interface_ModuleType_Alias{Alias: old.Target}
	default:
		c.require(old.Kind == 0)
	}
	return m
}
