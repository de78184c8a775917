package envelope

import (
	"bytes"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"rules_ml/proto/pb"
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

func TestEveryTruncationAndFlippedBitIsRefused(t *testing.T) {
	data, _ := sample(t)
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

func TestAnotherVersionIsNamed(t *testing.T) {
	data, _ := sample(t)
	file, err := Read(data)
	if err != nil {
		t.Fatal(err)
	}
	file.Version = 77
	if data, err = proto.Marshal(file); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(data); err == nil || !strings.Contains(err.Error(), "version 77") {
		t.Errorf("got %v", err)
	}
}
