package codec_test

import (
	"bytes"
	_ "embed"
	"reflect"
	"strings"
	"sync"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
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

// A field that is added to an IR must be added to its encoding.
func TestTheCodecKnowsEveryField(t *testing.T) {
	known := map[reflect.Type]int{
		reflect.TypeFor[term.Term](): 14, reflect.TypeFor[term.Var](): 3, reflect.TypeFor[term.Cases](): 4,
		reflect.TypeFor[term.Unit](): 11, reflect.TypeFor[term.Def](): 4, reflect.TypeFor[term.Func](): 8,
		reflect.TypeFor[cminor.Expr](): 8, reflect.TypeFor[cminor.Call](): 5, reflect.TypeFor[cminor.If](): 4,
		reflect.TypeFor[cminor.Store](): 3, reflect.TypeFor[cminor.Func](): 8, reflect.TypeFor[cminor.Data](): 5,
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

func TestWhatTheSchemaCannotHoldIsAnError(t *testing.T) {
	one, v := term.NewInt(1), &term.Var{}
	for name, body := range map[string]*term.Term{
		"too few operands":  {Op: term.If, Args: []*term.Term{one, one}},
		"too many operands": {Op: term.Global, Sym: "B.x", Args: []*term.Term{one}},
		"a stray binder":    {Op: term.Block, Vars: []*term.Var{v}, Args: []*term.Term{one}},
		"no binder":         {Op: term.Try, Args: []*term.Term{one, one}},
		"a free variable":   term.NewRef(v),
		"no cases":          {Op: term.Switch, Args: []*term.Term{one}},
		"no form":           {},
	} {
		if _, err := codec.Encode(chain.Nml, &term.Unit{Name: "A", Defs: []*term.Def{{Name: "A.x", Body: body}}}); err == nil {
			t.Errorf("a node with %s is stored", name)
		}
	}
}
