package envelope

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/pb"
)

func sample(t *testing.T) ([]byte, *pb.Manifest) {
	t.Helper()
	m := &pb.Manifest{Label: "//a:b", Modules: []*pb.Manifest_Module{{Name: "A", Imports: []string{"Stdlib"}}}}
	data, err := Seal("manifest", m)
	if err != nil {
		t.Fatal(err)
	}
	return data, m
}

func TestRoundTrip(t *testing.T) {
	data, want := sample(t)
	got := &pb.Manifest{}
	if err := Open(data, "manifest", got); err != nil || !proto.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if err := Open(data, "eml", got); err == nil || !strings.Contains(err.Error(), "holds manifest") {
		t.Errorf("another kind: %v", err)
	}
}

// sampleOfVersion1 is a manifest that mlc wrote in that version.
const sampleOfVersion1 = "\x0a\x03mlc\x10\x01\x1a\x08manifest\x22\x19\x0a\x07//:wide\x12\x0e\x0a\x04Wide\x12\x06Stdlib-\xdb\x12\xc9\x8d"

func TestEveryTruncationAndFlippedBitIsRefused(t *testing.T) {
	current, _ := sample(t)
	for _, data := range [][]byte{current, []byte(sampleOfVersion1)} {
		if _, err := Read(data); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(append(bytes.Clone(data), 0x30, 0)); err == nil {
			t.Error("a field after the end is accepted")
		}
		for i := range data {
			if _, err := Read(data[:i]); err == nil {
				t.Errorf("the first %d bytes are accepted", i)
			}
			for bit := range 8 {
				damaged := bytes.Clone(data)
				damaged[i] ^= 1 << bit
				if _, err := Read(damaged); err == nil {
					t.Errorf("a flip of bit %d of byte %d is accepted", bit, i)
				}
			}
		}
	}
}

func TestTheChecksumIsAsTheSchemaSays(t *testing.T) {
	data, want := sample(t)
	file := &pb.File{}
	if err := proto.Unmarshal(data, file); err != nil {
		t.Fatal(err)
	}
	if file.Magic != "mlc" || file.Version != Version || !proto.Equal(file.GetManifest(), want) ||
		file.GetChecksum() != crc32.Checksum(data[12:], crc32.MakeTable(crc32.Castagnoli)) {
		t.Errorf("got %v", file)
	}
}

// A later version need only start as this one does.
func TestALaterVersionIsNamed(t *testing.T) {
	for _, version := range []uint32{Version + 1, 777} {
		data, err := proto.Marshal(&pb.File{Magic: "mlc", Version: version})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Read(append(data, "anything"...)); err == nil || !strings.Contains(err.Error(), fmt.Sprint("format version ", version)) {
			t.Errorf("got %v", err)
		}
	}
}
