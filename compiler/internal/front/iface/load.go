package iface

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/proto/pb"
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

func (r *reader) ident(index uint32) *types.Path {
	if r.idents[index] == nil {
		item := r.tables.Items[index]
		p := types.NewIdent(types.Space(item.Space), name(item.Name), 0)
		p.Static, p.Param = item.Static, item.Param
		r.idents[index] = p.DefineLazily(func() types.Declaration { return r.declaration(p, item) })
	}
	return r.idents[index]
}

func (r *reader) declaration(p *types.Path, item *pb.Interface_Item) types.Declaration {
	switch p.Space {
	case types.ValueName:
		return &types.Value{Type: r.typ(item.Type - 1), Primitive: name(item.Primitive), Arity: int(item.Arity)}
	case types.TypeName:
		return r.decl(item).Seal(p)
	case types.ExtensionName:
		c := r.constructor(item.Constructors[0])
		c.Result, c.Private = r.typ(item.Type-1), item.Private
		return c.Seal(p)
	default:
		return r.module(item.Module - 1)
	}
}

func (r *reader) decl(item *pb.Interface_Item) *types.Decl {
	d := &types.Decl{
		Kind: types.DeclKind(item.Kind), Params: r.list(item.Params), Private: item.Private,
		Fields: r.fields(item.Fields), Float: item.Float,
	}
	for _, v := range item.Variance {
		d.Variance = append(d.Variance, types.Variance(v))
	}
	if item.Type != 0 {
		d.Manifest = r.typ(item.Type - 1)
	}
	for _, c := range item.Constructors {
		d.Constructors = append(d.Constructors, r.constructor(c))
	}
	return d
}

func (r *reader) constructor(stored *pb.Interface_Constructor) *types.Constructor {
	c := &types.Constructor{Name: name(stored.Name), Args: r.list(stored.Args)}
	if len(stored.Inline) > 0 {
		c.Inline = &types.Decl{Fields: r.fields(stored.Inline)}
	}
	return c
}

func (r *reader) fields(stored []*pb.Interface_Field) []*types.Field {
	var fields []*types.Field
	for _, f := range stored {
		fields = append(fields, &types.Field{Name: name(f.Name), Mutable: f.Mutable, Type: r.typ(f.Type), Bound: r.list(f.Bound)})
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
	stored := r.tables.Types[index]
	switch args := r.list(stored.Args); types.Kind(stored.Kind) {
	case types.Var:
		r.nodes[index] = types.NewVar(types.Generic)
	case types.Arrow:
		r.nodes[index] = types.NewArrow(types.Label{Name: name(stored.Label), Optional: stored.Optional}, args[0], args[1])
	case types.Tuple:
		r.nodes[index] = types.NewTuple(args...)
	default:
		r.nodes[index] = types.NewCon(r.path(stored.Head), args...)
	}
	return r.nodes[index]
}

func (r *reader) path(index uint32) *types.Path {
	if r.paths[index] != nil {
		return r.paths[index]
	}
	switch stored := r.tables.Paths[index]; stored.Kind {
	case pb.Interface_Path_ITEM:
		r.paths[index] = r.ident(stored.First)
	case pb.Interface_Path_UNIT:
		r.paths[index] = r.Unit(stored.Name)
	case pb.Interface_Path_BUILTIN:
		r.paths[index] = r.universe.Path(types.Builtin(stored.First))
	case pb.Interface_Path_COMPONENT:
		r.paths[index] = r.path(stored.First).Child(types.Space(stored.Second), name(stored.Name))
	default:
		r.paths[index] = r.path(stored.First).Apply(r.path(stored.Second))
	}
	return r.paths[index]
}

func (r *reader) module(index uint32) *types.ModuleType {
	stored := r.tables.Modules[index]
	m := &types.ModuleType{Kind: types.ModuleKind(stored.Kind)}
	switch m.Kind {
	case types.Structure:
		return types.LazyStructure(func() []*types.Path {
			items := make([]*types.Path, len(stored.Items))
			for i, item := range stored.Items {
				items[i] = r.ident(item)
			}
			return items
		})
	case types.Functor:
		if m.Result = r.module(stored.Target); len(stored.Items) > 0 {
			m.Param = r.ident(stored.Items[0])
		}
	case types.Named, types.Alias:
		m.Path = r.path(stored.Target)
	}
	return m
}
