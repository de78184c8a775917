package codec_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/pb"
)

func parse(data []byte) *pb.File {
	file := &pb.File{}
	must(0, proto.UnmarshalOptions{DiscardUnknown: true}.Unmarshal(data, file))
	return file
}

func TestTheGeneratedCodeReadsAndWritesTheSameBytes(t *testing.T) {
	files := map[string][]byte{}
	for _, name := range storedFiles(today) {
		files[name] = storedFile(name)
	}
	for _, u := range stages() {
		files[string(u.IR)] = must(encodeWhole(u))
	}
	for name, data := range files {
		if !bytes.Equal(must(proto.Marshal(parse(data))), data) {
			t.Errorf("%s has a field that the schemas lack, or is not spelt as protobuf spells it", name)
		}
	}
}

func TestTheSchemaHasEachPrimitive(t *testing.T) {
	for _, p := range prim.All() {
		if name := "PRIMITIVE_" + strings.ToUpper(p.String()); pb.Primitive_value[name] == 0 {
			t.Errorf("add %s = %d to proto/primitive.proto, and run go generate ./proto", name, len(pb.Primitive_name))
		}
	}
	for number, name := range pb.Primitive_name {
		if _, ok := prim.ByName(strings.ToLower(strings.TrimPrefix(name, "PRIMITIVE_"))); !ok && number != 0 {
			t.Errorf("stored files may use %s, which is gone", name)
		}
	}
}

func TestTheSchemaHasEachExceptionInItsPlace(t *testing.T) {
	for i, name := range prim.Exceptions {
		if got := pb.Exception(i).String(); got != "EXCEPTION_"+strings.ToUpper(name) {
			t.Errorf("%s is stored as %s", name, got)
		}
	}
}

// usage notes the fields and the values of enums that occur in messages.
type usage map[protoreflect.FullName]bool

func (u usage) add(m protoreflect.Message) {
	m.Range(func(f protoreflect.FieldDescriptor, v protoreflect.Value) bool {
		u[f.FullName()] = true
		if !f.IsList() {
			u.addValue(f, v)
			return true
		}
		for i := range v.List().Len() {
			u.addValue(f, v.List().Get(i))
		}
		return true
	})
}

func (u usage) addValue(f protoreflect.FieldDescriptor, v protoreflect.Value) {
	if f.Message() != nil {
		u.add(v.Message())
	} else if f.Enum() != nil {
		u[f.Enum().Values().ByNumber(v.Enum()).FullName()] = true
	}
}

// lacks lists what a message can hold, at any depth, and was not seen to. It names each thing once.
func (u usage) lacks(m protoreflect.MessageDescriptor, visited usage) (names []protoreflect.FullName) {
	need := func(d protoreflect.Descriptor) {
		if !u[d.FullName()] && !visited[d.FullName()] {
			names = append(names, d.FullName())
		}
		visited[d.FullName()] = true
	}
	visited[m.FullName()] = true
	for i := range m.Fields().Len() {
		f := m.Fields().Get(i)
		need(f)
		if f.Message() != nil && !visited[f.Message().FullName()] {
			names = append(names, u.lacks(f.Message(), visited)...)
		}
		// A primitive is found by its name, so a new one needs no file of its own.
		if f.Enum() != nil && f.Enum().Name() != "Primitive" {
			for j := 1; j < f.Enum().Values().Len(); j++ {
				need(f.Enum().Values().Get(j))
			}
		}
	}
	return names
}

func TestTheStoredFilesUseAllOfTheSchemas(t *testing.T) {
	// A unit's name is its first string, and no type names an extension.
	seen := usage{"ml.Unit.name": true, "ml.Cminor.name": true, "ml.Interface.SPACE_EXTENSION": true}
	seen.add((&pb.File{Content: &pb.File_Cache{Cache: &pb.CacheEntry{Key: "no other mlc reads it", Outputs: [][]byte{nil}}}}).ProtoReflect())
	for _, name := range storedFiles(today) {
		seen.add(parse(storedFile(name)).ProtoReflect())
	}
	for _, name := range seen.lacks((&pb.File{}).ProtoReflect().Descriptor(), usage{}) {
		t.Errorf("no file in testdata/%s has %s", today, name)
	}
}

func TestATableThatIsNoForestIsRefused(t *testing.T) {
	leaf := &pb.Node{Form: &pb.Node_Literal{Literal: &pb.Literal{Value: &pb.Literal_IntValue{}}}}
	block := func(fields ...uint32) *pb.Node {
		return &pb.Node{Form: &pb.Node_Block{Block: &pb.Block{Fields: fields}}}
	}
	decode := func(nodes ...*pb.Node) error {
		u := &pb.Unit{Strings: [][]byte{[]byte("A"), []byte("A.x")}, Defs: []*pb.Def{{Name: 1, Body: new(uint32(0))}}, Nodes: nodes}
		_, err := codec.Decode(chain.Nml, must(envelope.Seal("nml", u)))
		return err
	}
	if err := decode(block(1, 2), leaf, leaf); err != nil {
		t.Fatal(err)
	}
	for name, nodes := range map[string][]*pb.Node{
		"a cycle":             {block(1), block(0)},
		"a shared node":       {block(1, 1), leaf},
		"a stray node":        {block(1), leaf, leaf},
		"a missing node":      {block(1, 2), leaf},
		"another order":       {block(2, 1), leaf, leaf},
		"a node with no form": {block(1), {}},
	} {
		if err := decode(nodes...); !errors.Is(err, envelope.ErrCorrupt) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
