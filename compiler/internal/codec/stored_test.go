package codec_test

import (
	"bytes"
	"embed"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// stored holds testdata/sample.ml as version 1 of the format has it. These files are never made again.
//
//go:embed testdata/v1/*.pb
var stored embed.FS

func TestFilesOfVersion1OpenWhole(t *testing.T) {
	o := pipeline.Defaults()
	for _, ir := range chain.Stored {
		data := must(stored.ReadFile("testdata/v1/" + string(ir) + ".pb"))
		u := must(pipeline.Decode(data))
		if u.IR != ir || !bytes.Equal(must(u.Encode()), data) {
			t.Errorf("%s: a part of the file is lost", ir)
		}
		if code := text(must(pipeline.Back(must(pipeline.Front(u, chain.Asm, o)), chain.Asm, o))); !strings.Contains(code, "Sample.search") {
			t.Errorf("%s: the file does not compile to its functions", ir)
		}
	}
	var signature strings.Builder
	must(0, pipeline.PrintInterfaces(&signature, must(stored.ReadFile("testdata/v1/interface.pb"))))
	if want := "val insert : 'a -> 'a tree -> 'a tree"; !strings.Contains(signature.String(), want) {
		t.Errorf("%q is not in\n%s", want, signature.String())
	}
}
