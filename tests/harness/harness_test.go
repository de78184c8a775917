package harness

import (
	"strings"
	"testing"
)

func TestCompareFindsEachKindOfDifference(t *testing.T) {
	message := "oops\n"
	p := &Program{Stdout: "a\nb\n", Stderr: &message, Exit: 2}
	if err := p.Compare(Result{Stdout: "a\nb\n", Stderr: message, Exit: 2}); err != nil {
		t.Error(err)
	}
	for want, got := range map[string]Result{
		"output differs at line 2": {Stdout: "a\nb", Stderr: message, Exit: 2},
		"output differs at line 3": {Stdout: "a\nb\n\n", Stderr: message, Exit: 2},
		"output differs at line 1": {Stderr: message, Exit: 2},
		"error differs at line 1":  {Stdout: "a\nb\n", Exit: 2},
		"exit code 0, want 2":      {Stdout: "a\nb\n", Stderr: message},
	} {
		if err := p.Compare(got); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSkippedKindsAreNeverSampled(t *testing.T) {
	for _, name := range strings.Fields("a b c d e f g h") {
		modes := modesOf(&Program{Name: name, Skip: map[string]bool{"eval": true}})
		for _, m := range modes {
			if m.IR != "" {
				t.Errorf("%s runs in %s", name, m.Name)
			}
		}
		if len(modes) < len(Basic)+sampled {
			t.Errorf("%s runs in %d modes", name, len(modes))
		}
	}
}
