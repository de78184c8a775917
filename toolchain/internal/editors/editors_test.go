//go:build host

package editors

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"rules_ml/toolchain/coq/source"
)

// What a .merlin says must let OCaml type a file, as Merlin would.
func TestOCamlTypesASourceWithItsMerlinFile(t *testing.T) {
	root := t.TempDir()
	w := &Workspace{Root: root, OutputBase: t.TempDir(), ExecutionRoot: root, Targets: map[string]*Target{}}
	for path, text := range map[string]string{
		"bazel-out/low/made.ml": "let n = 1", "low/a.ml": "let n = Z.n + Made.n", "low/a.mli": "val n : int", "low/z.ml": "let n = 2", "low/broken.ml": "let (",
		"low/low.ml": "module A = A", "app/main.ml": "let () = print_int (A.n + length (Str.split (Str.regexp \"\") \"\"))", "mine/b.ml": "", "mine/.merlin": "S .",
	} {
		path = filepath.Join(root, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil || os.WriteFile(path, []byte(text), 0o644) != nil {
			t.Fatal("cannot write ", path)
		}
	}
	for _, target := range []*Target{
		{Label: "@@//low:low", Namespace: "Low", Srcs: []string{"low/low.ml", "low/a.ml", "low/a.mli", "low/broken.ml", "low/z.ml", "bazel-out/low/made.ml"}},
		{Label: "@@//app:app", Deps: []string{"@@//low:low"}, Opens: []string{"Low", "List"}, Srcs: []string{"app/main.ml"}},
		{Label: "@@//mine:mine", Srcs: []string{"mine/b.ml"}},
	} {
		target.Texts, w.Targets[target.Label] = target.Srcs, target
	}
	if err := w.Write("ocamlc"); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"app/main.ml", "low/a.ml"} {
		settings, _ := os.ReadFile(filepath.Join(root, filepath.Dir(file), ".merlin"))
		flags := strings.NewReplacer(source.EditorsHeader, "", "B ", "-I ", "S ", "-I ", "FLG ", "").Replace(string(settings))
		if said, err := exec.Command("ocamlc", append(strings.Fields(flags), "-i", filepath.Join(root, file))...).CombinedOutput(); err != nil {
			t.Errorf("%s, with:\n%s\n%s", file, settings, said)
		}
	}
	if mine, _ := os.ReadFile(filepath.Join(root, "mine/.merlin")); string(mine) != "S ." {
		t.Errorf("the user's file now holds %q", mine)
	}
	if err := w.Write("no-such-ocamlc"); err == nil || !strings.Contains(err.Error(), "-ocamlc") {
		t.Errorf("with no compiler, got %v", err)
	}
}
