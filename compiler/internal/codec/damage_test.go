package codec_test

import (
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/pb"
	"rules_ml/compiler/internal/pipeline"
	v1 "rules_ml/proto/pb"
)

// specimen is the content of a stored file, in the file's own version.
type specimen struct {
	name, kind string
	old        bool
	payload    []byte
}

// specimens has a file of each IR and a signature, in each version.
func specimens() (list []specimen) {
	for _, name := range storedFiles("v*") {
		data := storedFile(name)
		switch must(envelope.Read(data)).Kind {
		case pipeline.InterfacesKind:
			data = must(pipeline.DecodeInterfaces(data)).Members[0].Content
		case pipeline.StdlibKind, pipeline.ManifestKind, "debug":
			continue
		}
		if old := (&v1.File{}); proto.Unmarshal(data, old) == nil && old.Version == 1 {
			list = append(list, specimen{name, old.Kind, true, old.Payload})
		} else {
			file := must(envelope.Read(data))
			list = append(list, specimen{name, file.Kind, false, file.Payload})
		}
	}
	return list
}

// seal gives another payload the right checksum, so that it reaches the decoder.
func (s specimen) seal(payload []byte) []byte {
	if !s.old {
		return must(envelope.SealEncoded(s.kind, payload))
	}
	sum := crc32.Checksum(append([]byte(s.kind), payload...), crc32.MakeTable(crc32.Castagnoli))
	return must(proto.Marshal(&v1.File{Magic: "mlc", Version: 1, Kind: s.kind, Payload: payload, Checksum: &sum}))
}

// decode reads another payload. Code that is accepted must print, and encode to a file that is accepted too.
func (s specimen) decode(t *testing.T, payload []byte) error {
	if s.kind == iface.Kind {
		signature, err := iface.Decode(s.seal(payload))
		if err != nil {
			return err
		}
		return iface.Print(io.Discard, signature)
	}
	u, err := pipeline.Decode(s.seal(payload))
	if err != nil {
		return err
	}
	_, err = pipeline.Decode(must(encodeWhole(u)))
	if err = errors.Join(err, u.Print(io.Discard)); err != nil {
		t.Fatal(err)
	}
	return nil
}

func TestDamageBehindTheChecksumNeverPanics(t *testing.T) {
	const tries = 40
	for _, s := range specimens() {
		refused := 0
		for try := range tries {
			damaged := slices.Clone(s.payload)
			damaged[try*len(damaged)/tries] ^= 1 << (try % 8)
			if s.decode(t, damaged) != nil {
				refused++
			}
		}
		if refused == 0 || s.decode(t, s.payload) != nil {
			t.Errorf("%s: %d damaged payloads are refused, or the sound one is", s.name, refused)
		}
	}
}

func FuzzDecode(f *testing.F) {
	all := specimens()
	for i, s := range all {
		f.Add(uint8(i), s.payload)
	}
	f.Fuzz(func(t *testing.T, i uint8, payload []byte) {
		_ = all[int(i)%len(all)].decode(t, payload) // A refusal is a good answer.
	})
}

// Whether an item is static decides the place of each later one in its structure.
func TestAnItemIsStaticOnlyIfItHasNoValue(t *testing.T) {
	file := must(pipeline.DecodeInterfaces(storedFile("testdata/v2/wide.interface.pb"))).Members[0].Content
	tables := &pb.Interface{}
	must(0, envelope.Open(file, iface.Kind, tables))
	for _, item := range tables.Items {
		if _, isModule := item.Declaration.(*pb.Interface_Item_Module); isModule {
			continue
		}
		item.Static = !item.Static
		if _, err := iface.Decode(must(envelope.Seal(iface.Kind, tables))); err == nil {
			t.Errorf("%s is accepted with static = %t", item.Name, item.Static)
		}
		item.Static = !item.Static
	}
}
