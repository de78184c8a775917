package cli

import (
	"path/filepath"
	"testing"
)

// generator does with paths what the real ones do.
const generator = `base=${1%.mly}; read -r line <"$1"
if [ "$line" = bad ]; then echo "File \"$1\", line 1: syntax error"; echo half >"$base.ml"; exit 1; fi
printf '# 1 "%s"\n%s\n# 4 "%s.ml"\n' "$1" "$line" "$base" >"$base.ml"
echo report >"$base.output"; echo "1 conflict in $1" >&2`

func TestAGeneratorsPathsAreTheUsers(t *testing.T) {
	w := newWorkspace(t, "tool", generator, "p.mly", "\uFEFFgood\r\n", "bad.mly", "bad\n")
	const action = "action grammar --tool=/bin/sh --tool=tool "
	w.fail(exitFault, action+"--display=calc/bad.mly --out=bad.ml bad.mly", `File "calc/bad.mly", line 1: syntax error`)
	w.fail(exitFault, action+"--out=p.ml --out=p.mli p.mly", "wrote no p.mli")
	reports := t.TempDir()
	w.contains(w.succeed(action+"--display=calc/p.mly --display-folder=made --out=p.ml p.mly --reports="+reports), "1 conflict in calc/p.mly")
	if got, want := w.read("p.ml"), "# 1 \"calc/p.mly\"\ngood\n# 4 \"made/p.ml\"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	w.contains(w.read(filepath.Join(reports, "p.output")), "report")
}
