package programs

import (
	"os"
	"path/filepath"
	"testing"

	"rules_ml/tests/harness"
)

func TestHelloWorldIsUnder64KB(t *testing.T) {
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"hello.ml"}}
	if err := os.WriteFile(filepath.Join(p.Dir, "hello.ml"), []byte(`let () = print_endline "Hello, world"`), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, mode := range harness.Basic {
		executable := filepath.Join(p.Dir, mode.Name)
		if _, err := harness.Build(p, executable, mode.Flags...); err != nil {
			t.Fatal(err)
		}
		info, err := os.Stat(executable)
		if err != nil {
			t.Fatal(err)
		}
		if t.Logf("%s: %d bytes", mode.Name, info.Size()); info.Size() >= 64000 {
			t.Errorf("%s is too large", mode.Name)
		}
	}
}
