package iface

import (
	"encoding/binary"
	"strings"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/proto/pb"
)

// Export makes the interface of the unit with that name and signature, whose
// variables must all be generic.
func Export(name string, sig *types.Signature) (*Interface, error) {
	e := &exporter{
		tables: &pb.Interface{Name: name},
		items:  map[*types.Path]uint32{}, declared: map[*types.Path]bool{},
		paths: map[*types.Path]uint32{}, shapes: map[string]uint32{},
	}
	e.tables.Root = e.module(&types.ModuleType{Kind: types.Structure, Signature: sig})
	// A weak variable may have been solved by a type that no signature holds.
	for i := 0; i < len(e.idents); i++ {
		e.declare(e.idents[i])
	}
	encoded, err := envelope.Seal(Kind, e.tables)
	if err != nil {
		return nil, err
	}
	return &Interface{e.tables, encoded}, nil
}

type exporter struct {
	tables   *pb.Interface
	idents   []*types.Path
	items    map[*types.Path]uint32
	declared map[*types.Path]bool
	paths    map[*types.Path]uint32
	shapes   map[string]uint32
	// nodes and vars belong to the declaration in hand.
	nodes map[*types.Type]uint32
	vars  uint32
}

// text makes a name fit for protobuf, which wants UTF-8 where a program may have Latin-1.
func text(name string) string {
	var b strings.Builder
	for i := range len(name) {
		b.WriteRune(rune(name[i]))
	}
	return b.String()
}

func (e *exporter) item(p *types.Path) uint32 {
	index, ok := e.items[p]
	if !ok {
		if index = uint32(len(e.idents)); index > types.MaxSize {
			panic(types.TooLarge{})
		}
		e.items[p], e.idents = index, append(e.idents, p)
		item := &pb.Interface_Item{Space: uint32(p.Space), Name: text(p.Name), Static: p.Static, Param: p.Param}
		e.tables.Items = append(e.tables.Items, item)
	}
	return index
}

func (e *exporter) declare(p *types.Path) uint32 {
	index := e.item(p)
	if e.declared[p] {
		return index
	}
	e.declared[p], e.nodes, e.vars = true, map[*types.Type]uint32{}, 0
	item := e.tables.Items[index]
	switch d := p.Declaration().(type) {
	case *types.Value:
		item.Type, item.Primitive, item.Arity = e.typ(d.Type)+1, text(d.Primitive), uint32(d.Arity)
	case *types.Decl:
		e.decl(item, d)
	case *types.Constructor:
		item.Type, item.Private = e.typ(d.Result)+1, d.Private
		item.Constructors = append(item.Constructors, e.constructor(d))
	case *types.ModuleType:
		item.Module = e.module(d) + 1
	}
	return index
}

func (e *exporter) decl(item *pb.Interface_Item, d *types.Decl) {
	item.Kind, item.Private, item.Float, item.Params = uint32(d.Kind), d.Private, d.Float, e.list(d.Params)
	for i := range d.Params {
		item.Variance = append(item.Variance, uint32(d.VarianceOf(i)))
	}
	if d.Manifest != nil {
		item.Type = e.typ(d.Manifest) + 1
	}
	for _, c := range d.Constructors {
		item.Constructors = append(item.Constructors, e.constructor(c))
	}
	item.Fields = e.fields(d.Fields)
}

func (e *exporter) constructor(c *types.Constructor) *pb.Interface_Constructor {
	if c.Inline != nil {
		return &pb.Interface_Constructor{Name: text(c.Name), Inline: e.fields(c.Inline.Fields)}
	}
	return &pb.Interface_Constructor{Name: text(c.Name), Args: e.list(c.Args)}
}

func (e *exporter) fields(fields []*types.Field) []*pb.Interface_Field {
	var stored []*pb.Interface_Field
	for _, f := range fields {
		stored = append(stored, &pb.Interface_Field{Name: text(f.Name), Mutable: f.Mutable, Type: e.typ(f.Type), Bound: e.list(f.Bound)})
	}
	return stored
}

func (e *exporter) list(ts []*types.Type) []uint32 {
	var indices []uint32
	for _, t := range ts {
		indices = append(indices, e.typ(t))
	}
	return indices
}

func (e *exporter) typ(t *types.Type) uint32 {
	t = t.Repr()
	if index, ok := e.nodes[t]; ok {
		return index
	}
	stored := &pb.Interface_Type{Kind: uint32(t.Kind), Args: e.list(t.Args)}
	switch t.Kind {
	case types.Var:
		stored.Head = e.vars
		e.vars++
	case types.Arrow:
		stored.Label, stored.Optional = text(t.Name), t.Optional
	case types.Con:
		stored.Head = e.path(t.Path)
	}
	key := shape(stored)
	index, ok := e.shapes[key]
	if !ok {
		index = uint32(len(e.tables.Types))
		e.shapes[key], e.tables.Types = index, append(e.tables.Types, stored)
	}
	e.nodes[t] = index
	return index
}

// shape is the same for two types only if they are alike.
func shape(t *pb.Interface_Type) string {
	key := binary.AppendUvarint([]byte{byte(t.Kind)}, uint64(t.Head))
	for _, arg := range t.Args {
		key = binary.AppendUvarint(key, uint64(arg))
	}
	if t.Optional {
		key = append(key, '?')
	}
	return string(append(key, t.Label...))
}

func (e *exporter) path(p *types.Path) uint32 {
	if index, ok := e.paths[p]; ok {
		return index
	}
	var stored pb.Interface_Path
	switch {
	case p.Builtin != 0:
		stored.Kind, stored.First = pb.Interface_Path_BUILTIN, uint32(p.Builtin)
	case p.Unit:
		stored.Kind, stored.Name = pb.Interface_Path_UNIT, p.Name
	case p.Parent == nil:
		stored.First = e.item(p)
	case p.Arg != nil:
		stored.Kind, stored.First, stored.Second = pb.Interface_Path_APPLY, e.path(p.Parent), e.path(p.Arg)
	default:
		stored.Kind, stored.First, stored.Second = pb.Interface_Path_COMPONENT, e.path(p.Parent), uint32(p.Space)
		stored.Name = text(p.Name)
	}
	e.paths[p], e.tables.Paths = uint32(len(e.tables.Paths)), append(e.tables.Paths, &stored)
	return e.paths[p]
}

func (e *exporter) module(m *types.ModuleType) uint32 {
	stored := &pb.Interface_Module{Kind: uint32(m.Kind)}
	switch m.Kind {
	case types.Structure:
		for _, item := range m.Signature.Items() {
			stored.Items = append(stored.Items, e.declare(item))
		}
	case types.Functor:
		if m.Param != nil {
			stored.Items = []uint32{e.declare(m.Param)}
		}
		stored.Target = e.module(m.Result)
	case types.Named, types.Alias:
		stored.Target = e.path(m.Path)
	}
	e.tables.Modules = append(e.tables.Modules, stored)
	return uint32(len(e.tables.Modules) - 1)
}
