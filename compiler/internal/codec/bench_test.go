package codec_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// BenchmarkLibrary reads and writes the standard library's nML: to checked units by the
// codec, and only as far as its own structs by the generated code.
func BenchmarkLibrary(b *testing.B) {
	_, code, err := pipeline.Stdlib(chain.Nml, pipeline.Defaults())
	if err != nil {
		b.Fatal(err)
	}
	members := must(pipeline.DecodeStdlib(code)).Members
	run := func(name string, roundTrip func(file []byte)) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(code)))
			for b.Loop() {
				for _, m := range members {
					roundTrip(m.Content)
				}
			}
		})
	}
	run("codec", func(file []byte) { must(must(pipeline.Decode(file)).Encode()) })
	run("generated", func(file []byte) { must(proto.Marshal(parse(file))) })
}
