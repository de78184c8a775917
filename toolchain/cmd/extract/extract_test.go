package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The stand-in for coqc logs the file that it is given to order.ml, and fails on one that says "fault".
const (
	fakeCoqc = `#!/bin/sh
for file; do :; done
read -r text <"$file"
[ "$text" != fault ] || { echo "File \"./$file\", line 1"; exit 1; }
echo "$file" >>order.ml
`
	fakeCoqdep = "#!/bin/sh\necho ./sub/B.v A.v\n"
)

func newJob(t *testing.T, textOfA string, outputs ...string) job {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"coqc": fakeCoqc, "coqdep": fakeCoqdep, "a.v": textOfA, "b.v": "\n"} {
		if err := os.WriteFile(name, []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	return job{
		coqc: []string{"coqc"}, coqdep: []string{"coqdep"}, libraryRoot: "lib",
		sources: []string{"a.v", "b.v"}, names: []string{"A.v", "sub/B.v"}, outputs: outputs,
	}
}

func TestSourcesAreCompiledInDependencyOrder(t *testing.T) {
	output := filepath.Join("out", "order.ml")
	if err := newJob(t, "\n", output).run(os.Stderr); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(output); string(got) != "sub/B.v\nA.v\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestMessagesNameTheUsersFile(t *testing.T) {
	var messages strings.Builder
	if err := newJob(t, "fault\n", "order.ml").run(&messages); err == nil || messages.String() != "File \"a.v\", line 1\n" {
		t.Errorf("got %v, %q", err, &messages)
	}
}

func TestAMissingOutputLeavesNoOther(t *testing.T) {
	err := newJob(t, "\n", "order.ml", "absent.ml").run(os.Stderr)
	if err == nil || !strings.Contains(err.Error(), "absent.ml, but the extracted files are [order.ml]") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat("order.ml"); err == nil {
		t.Error("order.ml was written")
	}
}
