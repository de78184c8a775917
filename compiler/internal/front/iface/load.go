package iface

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/pb"
)

// Loader gives the paths of units. It reads an interface when something inside
// the unit is first needed, and then only the declarations that are used.
type Loader struct {
	universe *types.Universe
	find     func(name string) *Interface
	units    map[string]*types.Path
}

// NewLoader makes a Loader. If find gives nil, the unit's types are abstract.
func NewLoader(universe *types.Universe, find func(name string) *Interface) *Loader {
	return &Loader{universe, find, map[string]*types.Path{}}
}

// Unit returns the path of the unit with that name.
func (l *Loader) Unit(name string) *types.Path {
	if l.units[name] == nil {
		p := types.NewIdent(types.ModuleName, name, 0)
		p.Unit = true
		l.units[name] = p.DefineLazily(func() types.Declaration {
			i := l.find(name)
			if i == nil {
				return nil
			}
			p.Note = note(i.tables.Alerts)
			r := &reader{Loader: l, tables: i.tables}
			r.idents = make([]*types.Path, len(i.tables.Items))
			r.paths = make([]*types.Path, len(i.tables.Paths))
			r.nodes = make([]*types.Type, len(i.tables.Types))
			return r.module(i.tables.Root)
		})
	}
	return l.units[name]
}

// reader reads one interface. Generic variables never change, so declarations
// can share them, and with them whole types.
type reader struct {
	*Loader
	tables        *pb.Interface
	idents, paths []*types.Path
	nodes         []*types.Type
}

// name undoes text.
func name(stored string) string {
	for i := range len(stored) {
		if stored[i] >= 0x80 {
			var bytes []byte
			for _, r := range stored {
				bytes = append(bytes, byte(r))
			}
			return string(bytes)
		}
	}
	return stored
}

func note(alerts []*pb.Interface_Alert) *types.Note {
	if len(alerts) == 0 {
		return nil
	}
	n := &types.Note{}
	for _, a := range alerts {
		n.Alerts = append(n.Alerts, types.Alert{Name: name(a.Name), Message: name(a.Message)})
	}
	return n
}

func (r *reader) ident(index uint32) *types.Path {
	if r.idents[index] == nil {
		item := r.tables.Items[index]
		p := types.NewIdent(spaceOf(item), name(item.Name), 0)
		p.Static, p.Param, p.Later, p.Note = item.Static, item.Parameter, item.Later, note(item.Alerts)
		r.idents[index] = p.DefineLazily(func() types.Declaration { return r.declaration(p, item) })
	}
	return r.idents[index]
}

func (r *reader) declaration(p *types.Path, item *pb.Interface_Item) types.Declaration {
	switch d := item.Declaration.(type) {
	case *pb.Interface_Item_Value:
		return &types.Value{Type: r.typ(d.Value.Type), Primitive: name(d.Value.Primitive), Arity: int(d.Value.Arity), CFunction: name(d.Value.CFunction)}
	case *pb.Interface_Item_Type:
		return r.decl(d.Type).Seal(p)
	case *pb.Interface_Item_Class:
		return r.decl(d.Class).Seal(p)
	case *pb.Interface_Item_ClassType:
		return r.decl(d.ClassType).Seal(p)
	case *pb.Interface_Item_Extension:
		c := r.constructor(d.Extension.Declared)
		c.Result, c.Private = r.typ(d.Extension.Result), d.Extension.Private
		return c.Seal(p)
	case *pb.Interface_Item_Module:
		return r.module(d.Module)
	default:
		return r.module(item.GetModuleType())
	}
}

func (r *reader) decl(stored *pb.Interface_TypeDeclaration) *types.Decl {
	d := &types.Decl{Kind: declKinds[stored.Kind], Private: stored.Private, Fields: r.fields(stored.Fields), Float: stored.Flat}
	d.Unboxed, d.Virtual = stored.Unboxed, stored.Virtual
	d.Immediate = max(when(stored.Immediate, types.Always), when(stored.Immediate64, types.On64Bits))
	for _, p := range stored.Parameters {
		d.Params, d.Variance = append(d.Params, r.typ(p.Type)), append(d.Variance, variance(p))
	}
	if stored.Manifest != nil {
		d.Manifest = r.typ(*stored.Manifest)
	}
	for _, c := range stored.Constructors {
		d.Constructors = append(d.Constructors, r.constructor(c))
	}
	return d
}

func when[T ~uint8](set bool, part T) T {
	if set {
		return part
	}
	return 0
}

func variance(p *pb.Interface_Parameter) types.Variance {
	return when(p.Positive, types.Positive) | when(p.Negative, types.Negative) | when(p.Weak, types.Weak) | when(p.Injective, types.Injective)
}

func (r *reader) constructor(stored *pb.Interface_Constructor) *types.Constructor {
	c := &types.Constructor{Name: name(stored.Name), Args: r.list(stored.Arguments), Note: note(stored.Alerts)}
	if stored.Result != nil {
		c.Generalized, c.Result = true, r.typ(*stored.Result)
	}
	if len(stored.Record) > 0 {
		c.Inline = &types.Decl{Fields: r.fields(stored.Record)}
	}
	return c
}

func (r *reader) fields(stored []*pb.Interface_Field) []*types.Field {
	var fields []*types.Field
	for _, f := range stored {
		fields = append(fields, &types.Field{Name: name(f.Name), Mutable: f.Mutable, Type: types.Quantify(r.list(f.Bound), r.typ(f.Type)), Note: note(f.Alerts)})
	}
	return fields
}

func (r *reader) list(indices []uint32) []*types.Type {
	var ts []*types.Type
	for _, index := range indices {
		ts = append(ts, r.typ(index))
	}
	return ts
}

func (r *reader) typ(index uint32) *types.Type {
	if r.nodes[index] != nil {
		return r.nodes[index]
	}
	switch t := r.tables.Types[index].Form.(type) {
	case *pb.Interface_Type_Variable:
		r.nodes[index] = types.NewVar(types.Generic)
	case *pb.Interface_Type_Arrow:
		label := types.Label{Name: name(t.Arrow.Label), Optional: t.Arrow.Optional}
		r.nodes[index] = types.NewArrow(label, r.typ(t.Arrow.Parameter), r.typ(t.Arrow.Result))
	case *pb.Interface_Type_Tuple:
		r.nodes[index] = types.NewTuple(r.list(t.Tuple.Parts)...)
	case *pb.Interface_Type_Constructed:
		r.nodes[index] = types.NewCon(r.path(t.Constructed.Path), r.list(t.Constructed.Arguments)...)
	case *pb.Interface_Type_Variant:
		r.row(index, types.Tags, t.Variant)
	case *pb.Interface_Type_Object:
		r.row(index, types.Object, t.Object)
	case *pb.Interface_Type_Package:
		r.nodes[index] = types.NewPackage(r.path(t.Package.Path), r.entries(t.Package.Constraints))
	case *pb.Interface_Type_Poly:
		r.nodes[index] = types.NewPoly(r.typ(t.Poly.Body), r.list(t.Poly.Bound))
	case *pb.Interface_Type_Bound:
		r.nodes[index] = types.NewRigid()
	case *pb.Interface_Type_ClassBody:
		r.nodes[index] = types.NewBody(r.typ(t.ClassBody.Self), r.entries(t.ClassBody.Members))
	}
	return r.nodes[index]
}

func (r *reader) row(index uint32, kind types.Kind, stored *pb.Interface_Row) {
	r.nodes[index] = types.Reserve(kind)
	r.nodes[index].Fill(types.Bounds{Open: stored.Open, Universal: stored.Universal}, r.entries(stored.Entries))
}

func (r *reader) entries(stored []*pb.Interface_Entry) []types.Entry {
	entries := make([]types.Entry, len(stored))
	for i, e := range stored {
		flags := when(e.MayBeAbsent, types.Maybe) | when(e.Bare, types.Bare) |
			when(e.Mutable, types.Mutable) | when(e.Virtual, types.Virtual) | when(e.Private, types.Private)
		entries[i] = types.Entry{Name: name(e.Name), Flags: flags, Types: r.list(e.Types)}
	}
	return entries
}

func (r *reader) path(index uint32) *types.Path {
	if r.paths[index] != nil {
		return r.paths[index]
	}
	switch p := r.tables.Paths[index].Form.(type) {
	case *pb.Interface_Path_Item:
		r.paths[index] = r.ident(p.Item)
	case *pb.Interface_Path_Unit:
		r.paths[index] = r.Unit(p.Unit)
	case *pb.Interface_Path_Builtin:
		r.paths[index] = r.universe.Path(builtins[p.Builtin])
	case *pb.Interface_Path_Component:
		r.paths[index] = r.path(p.Component.Module).Child(spaces[p.Component.Space], name(p.Component.Name))
	case *pb.Interface_Path_Application:
		r.paths[index] = r.path(p.Application.Functor).Apply(r.path(p.Application.Argument))
	}
	return r.paths[index]
}

func (r *reader) module(index uint32) *types.ModuleType {
	switch m := r.tables.ModuleTypes[index].Form.(type) {
	case *pb.Interface_ModuleType_Signature:
		return types.LazyStructure(func() []*types.Path {
			items := make([]*types.Path, len(m.Signature.Items))
			for i, item := range m.Signature.Items {
				items[i] = r.ident(item)
			}
			return items
		})
	case *pb.Interface_ModuleType_Functor:
		functor := &types.ModuleType{Kind: types.Functor, Result: r.module(m.Functor.Result)}
		if m.Functor.Parameter != nil {
			functor.Param = r.ident(*m.Functor.Parameter)
		}
		return functor
	case *pb.Interface_ModuleType_Named:
		return &types.ModuleType{Kind: types.Named, Path: r.path(m.Named)}
	case *pb.Interface_ModuleType_Alias:
		return &types.ModuleType{Kind: types.Alias, Path: r.path(m.Alias)}
	default:
		return &types.ModuleType{Kind: types.Opaque}
	}
}
