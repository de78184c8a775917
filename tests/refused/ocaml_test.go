//go:build host

package refused

import (
	"flag"
	"os"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

var update = flag.Bool("update", false, "record the verdicts of ocamlc in testdata")

func TestRecordedVerdicts(t *testing.T) {
	for path, programs := range topics(t) {
		var recorded strings.Builder
		for _, p := range programs {
			verdict := askOCaml(t, p)
			if verdict != p.verdict && !*update {
				t.Errorf("%s: %s is recorded as %q, and ocamlc says %q", path, p.name, p.verdict, verdict)
			}
			recorded.WriteString(programMark + p.name + verdictMark + verdict + "\n" + p.text)
		}
		if *update {
			if err := os.WriteFile(path, []byte(recorded.String()), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func askOCaml(t *testing.T, p *program) string {
	dir, files := p.write(t)
	result, err := harness.Command{Args: append([]string{"ocamlc", "-c", "-w", "-a"}, files...), Dir: dir}.Run()
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := verdictOf(result)
	if err != nil || strings.Contains(result.Stderr, "Syntax error") {
		t.Fatalf("%s: %v\n%s", p.name, err, result.Stderr)
	}
	return verdict
}
