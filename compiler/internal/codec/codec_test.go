package codec_test

import (
	"bytes"
	_ "embed"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"google.golang.org/protobuf/types/known/emptypb"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/proto/pb"
)

//go:embed testdata/sample.ml
var sample []byte

// stages gives the sample in each IR, as the passes made it.
var stages = sync.OnceValue(func() (units []*pipeline.Unit) {
	b := &build.Builder{Options: pipeline.Defaults()}
	b.Options.Optimize = false
	program := must(b.Check([]pipeline.Source{{Path: "sample.ml", Data: sample}}))
	for _, ir := range chain.Stored {
		units = append(units, must(b.Modules(program, ir))...)
	}
	return units
})

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func text(u *pipeline.Unit) string {
	var b strings.Builder
	must(0, u.Print(&b))
	return b.String()
}

func TestADecodedUnitEncodesAndCompilesAlike(t *testing.T) {
	o := pipeline.Defaults()
	assembly := func(u *pipeline.Unit) string {
		return text(must(pipeline.Back(must(pipeline.Front(u, chain.Asm, o)), chain.Asm, o)))
	}
	want := assembly(must(pipeline.Decode(must(stages()[0].Encode()))))
	for _, u := range stages() {
		data := must(u.Encode())
		decoded := must(pipeline.Decode(data))
		if !bytes.Equal(must(decoded.Encode()), data) {
			t.Errorf("%s: the encoding is not canonical", u.IR)
		}
		if assembly(decoded) != want || assembly(u) != want {
			t.Errorf("%s: the file gives other code", u.IR)
		}
		if bytes.Contains(data, []byte("limit")) || bytes.Contains(data, []byte("sample.ml")) {
			t.Errorf("%s: debugging information is in the file", u.IR)
		}
	}
}

func TestTheDebugFileRestoresNames(t *testing.T) {
	u := stages()[0]
	decoded, side := must(pipeline.Decode(must(u.Encode()))), must(codec.EncodeDebug(u.Term))
	if text(decoded) == text(u) {
		t.Error("the names survive without the debug file")
	}
	if err := codec.ApplyDebug(decoded.Term, side); err != nil || text(decoded) != text(u) || decoded.Term.Source != "sample.ml" {
		t.Errorf("got %v and\n%s", err, text(decoded))
	}
	if codec.ApplyDebug(&term.Unit{}, side) == nil {
		t.Error("another unit takes the debug file")
	}
}

func TestFormsAreNumberedAsInTheSchema(t *testing.T) {
	plain := strings.NewReplacer("_", "")
	for number, name := range pb.Terms_Form_name {
		if op := term.Op(number); !strings.EqualFold(plain.Replace(op.String()), plain.Replace(name)) {
			t.Errorf("form %d is %s, and in the schema %s", number, op, name)
		}
	}
	if term.Op(len(pb.Terms_Form_name)).Valid() {
		t.Error("the schema lacks a form")
	}
}

// A field that is added to an IR must be added to its encoding.
func TestTheCodecKnowsEveryField(t *testing.T) {
	known := map[reflect.Type]int{
		reflect.TypeFor[term.Term](): 13, reflect.TypeFor[term.Var](): 3, reflect.TypeFor[term.Cases](): 4,
		reflect.TypeFor[term.Unit](): 9, reflect.TypeFor[term.Def](): 4, reflect.TypeFor[term.Func](): 7,
	}
	for structure, fields := range known {
		if structure.NumField() != fields {
			t.Errorf("%s has %d fields, and the codec was written for %d", structure, structure.NumField(), fields)
		}
	}
}

func TestATermFarDeeperThanProtobufAllows(t *testing.T) {
	deep := term.NewInt(0)
	for range 100_000 {
		deep = term.NewBlock(0, deep, term.NewInt(1))
	}
	u := &term.Unit{Name: "A", Defs: []*term.Def{{Name: "A.n", Body: deep}}}
	decoded := must(codec.Decode(chain.Nml, must(codec.Encode(chain.Nml, u))))
	nodes := 0
	decoded.Walk(func(*term.Term) { nodes++ })
	if nodes != 200_001 {
		t.Errorf("%d nodes", nodes)
	}
}

func TestTheCheckerJudgesWhatIsDecoded(t *testing.T) {
	u := &term.Unit{Name: "A", Defs: []*term.Def{{Name: "A.x", Body: term.NewIndex(3)}}}
	if _, err := codec.Decode(chain.Eml, must(codec.Encode(chain.Eml, u))); err == nil || !strings.Contains(err.Error(), "out of scope") {
		t.Errorf("got %v", err)
	}
}

// decodePayload gives a payload the right checksum, so that it reaches the
// decoder. What is accepted must print, and encode to a file that is accepted too.
func decodePayload(t *testing.T, ir chain.IR, payload []byte) error {
	raw := &emptypb.Empty{}
	raw.ProtoReflect().SetUnknown(payload)
	u, err := pipeline.Decode(must(envelope.Seal(string(ir), raw)))
	if err != nil {
		return err
	}
	_, err = pipeline.Decode(must(u.Encode()))
	if err = errors.Join(err, u.Print(io.Discard)); err != nil {
		t.Fatal(err)
	}
	return nil
}

func payloadOf(u *pipeline.Unit) []byte { return must(envelope.Read(must(u.Encode()))).Payload }

func TestDamageBehindTheChecksumNeverPanics(t *testing.T) {
	for _, u := range stages() {
		payload, refused := payloadOf(u), 0
		for i := 0; i < len(payload); i += 3 {
			damaged := slices.Clone(payload)
			damaged[i] ^= 1 << (i % 7)
			if decodePayload(t, u.IR, damaged) != nil {
				refused++
			}
		}
		if refused == 0 || decodePayload(t, u.IR, payload) != nil {
			t.Errorf("%s: %d damaged payloads are refused, or the sound one is", u.IR, refused)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for i, u := range stages() {
		f.Add(uint8(i), payloadOf(u))
	}
	f.Fuzz(func(t *testing.T, i uint8, payload []byte) {
		_ = decodePayload(t, stages()[int(i)%len(stages())].IR, payload) // A refusal is a good answer.
	})
}
