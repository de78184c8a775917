package main

import (
	"embed"
	"io/fs"
	"testing"

	"rules_ml/compiler/internal/pb"
	v1 "rules_ml/proto/pb"
)

func TestCheckedInGoIsFresh(t *testing.T) {
	for v, sources := range map[version]embed.FS{current: pb.Sources, version1: v1.Sources} {
		want, err := v.generate()
		if err != nil {
			t.Fatal(err)
		}
		for name, text := range want {
			if got, _ := sources.ReadFile(name); string(got) != text {
				t.Errorf("%s/%s is stale: run go generate ./proto", v.folder, name)
			}
		}
		present, err := fs.Glob(sources, "*.pb.go")
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range present {
			if want[name] == "" {
				t.Errorf("%s/%s has no schema: delete it", v.folder, name)
			}
		}
	}
}
