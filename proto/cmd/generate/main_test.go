package main

import (
	"io/fs"
	"testing"

	"rules_ml/proto"
	"rules_ml/proto/pb"
)

func TestCheckedInGoIsFresh(t *testing.T) {
	want, err := generate(proto.Schemas)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range want {
		if got, _ := pb.Sources.ReadFile(name); string(got) != text {
			t.Errorf("proto/pb/%s is stale: run go generate ./proto", name)
		}
	}
	present, err := fs.Glob(pb.Sources, "*.pb.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range present {
		if want[name] == "" {
			t.Errorf("proto/pb/%s has no schema: delete it", name)
		}
	}
}
