package main

import (
	"maps"
	"strings"
	"testing"
)

func TestTheMonorepoIsTheSameEachTimeAndHasItsSize(t *testing.T) {
	files := generate(200)
	if !maps.Equal(files, generate(200)) {
		t.Error("two runs differ")
	}
	modules := 0
	for path := range files {
		if strings.HasPrefix(path, "lib") && strings.HasSuffix(path, ".ml") {
			modules++
		}
	}
	if modules != 1000 || strings.Count(files[deepest], editable) != 1 {
		t.Errorf("%d modules; the deepest is:\n%s", modules, files[deepest])
	}
}
