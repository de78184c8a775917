package iface

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/pb"
)

// Export makes the interface of the unit with that name and signature, whose
// variables must all be generic. The note, which may be nil, is that of the unit as a whole.
func Export(name string, sig *types.Signature, note *types.Note) (*Interface, error) {
	e := &exporter{
		tables: &pb.Interface{Name: name, Alerts: alerts(note)},
		items:  map[*types.Path]uint32{}, declared: map[*types.Path]bool{},
		paths: map[*types.Path]uint32{}, shapes: map[shape]uint32{},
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
	shapes   map[shape]uint32
	// nodes and vars belong to the declaration in hand.
	nodes map[*types.Type]uint32
	vars  uint32
	// bound counts the variables of all Polys.
	bound uint32
}

// text makes a name fit for protobuf, which wants UTF-8 where a program may have Latin-1.
func text(name string) string {
	var b strings.Builder
	for i := range len(name) {
		b.WriteRune(rune(name[i]))
	}
	return b.String()
}

func alerts(note *types.Note) (stored []*pb.Interface_Alert) {
	if note != nil {
		for _, a := range note.Alerts {
			stored = append(stored, &pb.Interface_Alert{Name: text(a.Name), Message: text(a.Message)})
		}
	}
	return stored
}

func (e *exporter) item(p *types.Path) uint32 {
	index, ok := e.items[p]
	if !ok {
		if index = uint32(len(e.idents)); index > types.MaxSize {
			panic(types.TooLarge{})
		}
		e.items[p], e.idents = index, append(e.idents, p)
		e.tables.Items = append(e.tables.Items, &pb.Interface_Item{Name: text(p.Name), Static: p.Static, Parameter: p.Param, Later: p.Later, Alerts: alerts(p.Note)})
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
		item.Declaration = &pb.Interface_Item_Value{Value: &pb.Interface_Value{Type: e.typ(d.Type), Primitive: text(d.Primitive), Arity: uint32(d.Arity), CFunction: text(d.CFunction)}}
	case *types.Decl:
		switch stored := e.decl(d); p.Space {
		case types.ClassName:
			item.Declaration = &pb.Interface_Item_Class{Class: stored}
		case types.ClassTypeName:
			item.Declaration = &pb.Interface_Item_ClassType{ClassType: stored}
		default:
			item.Declaration = &pb.Interface_Item_Type{Type: stored}
		}
	case *types.Constructor:
		item.Declaration = &pb.Interface_Item_Extension{Extension: &pb.Interface_Extension{Result: e.typ(d.Result), Declared: e.constructor(d), Private: d.Private}}
	case *types.ModuleType:
		if p.Space == types.ModuleName {
			item.Declaration = &pb.Interface_Item_Module{Module: e.module(d)}
		} else {
			item.Declaration = &pb.Interface_Item_ModuleType{ModuleType: e.module(d)}
		}
	}
	return index
}

func (e *exporter) decl(d *types.Decl) *pb.Interface_TypeDeclaration {
	stored := &pb.Interface_TypeDeclaration{Kind: pb.Interface_TypeDeclaration_Kind(slices.Index(declKinds, d.Kind)), Private: d.Private, Flat: d.Float}
	stored.Unboxed, stored.Immediate, stored.Immediate64, stored.Virtual = d.Unboxed, d.Immediate == types.Always, d.Immediate == types.On64Bits, d.Virtual
	for i, t := range d.Params {
		v := d.VarianceOf(i)
		stored.Parameters = append(stored.Parameters, &pb.Interface_Parameter{
			Type: e.typ(t), Positive: v&types.Positive != 0, Negative: v&types.Negative != 0, Weak: v&types.Weak != 0, Injective: v&types.Injective != 0,
		})
	}
	if d.Manifest != nil {
		stored.Manifest = new(e.typ(d.Manifest))
	}
	for _, c := range d.Constructors {
		stored.Constructors = append(stored.Constructors, e.constructor(c))
	}
	stored.Fields = e.fields(d.Fields)
	return stored
}

func (e *exporter) constructor(c *types.Constructor) *pb.Interface_Constructor {
	stored := &pb.Interface_Constructor{Name: text(c.Name), Alerts: alerts(c.Note)}
	if c.Inline != nil {
		stored.Record = e.fields(c.Inline.Fields)
	} else {
		stored.Arguments = e.list(c.Args)
	}
	if c.Generalized {
		stored.Result = new(e.typ(c.Result))
	}
	return stored
}

func (e *exporter) fields(fields []*types.Field) []*pb.Interface_Field {
	var stored []*pb.Interface_Field
	for _, f := range fields {
		stored = append(stored, &pb.Interface_Field{Name: text(f.Name), Mutable: f.Mutable, Type: e.typ(f.Type), Alerts: alerts(f.Note)})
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
	if t.IsRow() {
		return e.row(t)
	}
	stored, args := &pb.Interface_Type{}, e.list(t.Args)
	key := shape{kind: t.Kind, args: packed(args)}
	switch t.Kind {
	case types.Var:
		key.head = e.vars
		e.vars++
		stored.Form = &pb.Interface_Type_Variable{Variable: key.head}
	case types.Arrow:
		key.label = types.Label{Name: t.Name, Optional: t.Optional}
		stored.Form = &pb.Interface_Type_Arrow{Arrow: &pb.Interface_Arrow{Parameter: args[0], Result: args[1], Label: text(t.Name), Optional: t.Optional}}
	case types.Tuple:
		stored.Form = &pb.Interface_Type_Tuple{Tuple: &pb.Interface_Tuple{Parts: args}}
	case types.Con:
		key.head = e.path(t.Path)
		stored.Form = &pb.Interface_Type_Constructed{Constructed: &pb.Interface_Constructed{Path: key.head, Arguments: args}}
	case types.Rigid:
		key.head = e.bound
		e.bound++
		stored.Form = &pb.Interface_Type_Bound{Bound: key.head}
	case types.Poly:
		stored.Form = &pb.Interface_Type_Poly{Poly: &pb.Interface_Poly{Body: args[0], Bound: args[1:]}}
	case types.Package:
		key.head, key.label.Name = e.path(t.Path), signature(t)
		stored.Form = &pb.Interface_Type_Package{Package: &pb.Interface_Package{Path: key.head, Constraints: e.entries(t.Entries())}}
	case types.Body:
		key.label.Name = signature(t)
		stored.Form = &pb.Interface_Type_ClassBody{ClassBody: &pb.Interface_Members{Self: args[0], Members: e.entries(t.Entries()[1:])}}
	}
	index, ok := e.shapes[key]
	if !ok {
		index = uint32(len(e.tables.Types))
		e.shapes[key], e.tables.Types = index, append(e.tables.Types, stored)
	}
	e.nodes[t] = index
	return index
}

// row takes its place before its entries do, since they may hold it.
func (e *exporter) row(t *types.Type) uint32 {
	stored, index := &pb.Interface_Row{Open: t.Row.Open, Universal: t.Row.Universal}, uint32(len(e.tables.Types))
	e.nodes[t], e.tables.Types = index, append(e.tables.Types, &pb.Interface_Type{Form: &pb.Interface_Type_Object{Object: stored}})
	if t.Kind == types.Tags {
		e.tables.Types[index].Form = &pb.Interface_Type_Variant{Variant: stored}
	}
	stored.Entries = e.entries(t.Entries())
	return index
}

func (e *exporter) entries(entries []types.Entry) []*pb.Interface_Entry {
	var stored []*pb.Interface_Entry
	for _, entry := range entries {
		stored = append(stored, &pb.Interface_Entry{
			Name: text(entry.Name), Types: e.list(entry.Types), MayBeAbsent: entry.Has(types.Maybe), Bare: entry.Has(types.Bare),
			Mutable: entry.Has(types.Mutable), Virtual: entry.Has(types.Virtual), Private: entry.Has(types.Private),
		})
	}
	return stored
}

// signature spells the names and flags of t's entries.
func signature(t *types.Type) string {
	var b strings.Builder
	for _, entry := range t.Entries() {
		fmt.Fprintf(&b, "%s:%d;", entry.Name, entry.Flags)
	}
	return b.String()
}

// shape is the same for two types only if they are alike.
type shape struct {
	kind  types.Kind
	head  uint32
	args  string
	label types.Label
}

func packed(indices []uint32) string {
	var bytes []byte
	for _, index := range indices {
		bytes = binary.AppendUvarint(bytes, uint64(index))
	}
	return string(bytes)
}

func (e *exporter) path(p *types.Path) uint32 {
	if index, ok := e.paths[p]; ok {
		return index
	}
	stored := &pb.Interface_Path{}
	switch {
	case p.Builtin != 0:
		stored.Form = &pb.Interface_Path_Builtin{Builtin: pb.Interface_Builtin(slices.Index(builtins, p.Builtin))}
	case p.Unit:
		stored.Form = &pb.Interface_Path_Unit{Unit: p.Name}
	case p.Parent == nil:
		stored.Form = &pb.Interface_Path_Item{Item: e.item(p)}
	case p.Arg != nil:
		stored.Form = &pb.Interface_Path_Application{Application: &pb.Interface_Application{Functor: e.path(p.Parent), Argument: e.path(p.Arg)}}
	default:
		stored.Form = &pb.Interface_Path_Component{Component: &pb.Interface_Component{
			Module: e.path(p.Parent), Space: pb.Interface_Space(slices.Index(spaces, p.Space)), Name: text(p.Name),
		}}
	}
	e.paths[p], e.tables.Paths = uint32(len(e.tables.Paths)), append(e.tables.Paths, stored)
	return e.paths[p]
}

func (e *exporter) module(m *types.ModuleType) uint32 {
	stored := &pb.Interface_ModuleType{}
	switch m.Kind {
	case types.Structure:
		signature := &pb.Interface_Signature{}
		for _, item := range m.Signature.Items() {
			signature.Items = append(signature.Items, e.declare(item))
		}
		stored.Form = &pb.Interface_ModuleType_Signature{Signature: signature}
	case types.Functor:
		functor := &pb.Interface_Functor{}
		if m.Param != nil {
			functor.Parameter = new(e.declare(m.Param))
		}
		functor.Result = e.module(m.Result)
		stored.Form = &pb.Interface_ModuleType_Functor{Functor: functor}
	case types.Named:
		stored.Form = &pb.Interface_ModuleType_Named{Named: e.path(m.Path)}
	case types.Alias:
		stored.Form = &pb.Interface_ModuleType_Alias{Alias: e.path(m.Path)}
	}
	e.tables.ModuleTypes = append(e.tables.ModuleTypes, stored)
	return uint32(len(e.tables.ModuleTypes) - 1)
}
