package imports

import (
	"slices"
	"testing"
)

func TestScan(t *testing.T) {
	got, err := Scan("a.ml", []byte("open Z module M = struct end let x = B.C.f (List.rev M.l) Z.y"))
	if want := []string{"B", "List", "Z"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	if _, err := Scan("a.mli", []byte("let x = 1")); err == nil {
		t.Error("a definition was accepted in an interface")
	}
}

func TestIsStandard(t *testing.T) {
	for module, want := range map[string]bool{"Stdlib": true, "List": true, "Pervasives": true, "Nat": false, "Base_io": false} {
		if IsStandard(module) != want {
			t.Errorf("IsStandard(%s) is not %v", module, want)
		}
	}
}
