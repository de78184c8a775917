package diag

import (
	"strings"
	"testing"
)

// marked makes a file, and the span between its two bars.
func marked(text string) Span {
	parts := strings.Split(text, "|")
	return Span{File: NewFile("a.ml", strings.Join(parts, "")), Start: int32(len(parts[0])), End: int32(len(parts[0] + parts[1]))}
}

func TestTheSourceIsQuotedAndMarked(t *testing.T) {
	for text, want := range map[string]string{
		"a\nb |cd| e":  "line 2, characters 2-4:\n2 | b cd e\n      ^^\n",
		"\té |x|":      "line 1, characters 4-5:\n1 | \té x\n    \t  ^\n",
		"\x1b[2J |x|":  "line 1, characters 5-6:\n1 | �[2J x\n         ^\n",
		"ab |c\nd| ef": "lines 1-2, characters 3-1:\n1 | ...c\n2 | d...\n",
		"a\n||":        "line 2, characters 0-0:\n",
	} {
		want = `File "a.ml", ` + want + "Error: one\n       two"
		if got := Errorf(marked(text), "one\ntwo").Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestLongSourceIsCut(t *testing.T) {
	for _, filler := range []string{"x", "x\n"} {
		long := strings.Repeat(filler, 10000)
		if got := Errorf(marked(long+"|"+long+"|"+long), "fault").Error(); len(got) > 1000 || !strings.Contains(got, ellipsis) {
			t.Errorf("the message has %d bytes", len(got))
		}
	}
}

func TestSpelling(t *testing.T) {
	for name, want := range map[string]string{
		"lenght": "Did you mean length?", "mab": "Did you mean map or max?", "m": "", "other": "",
	} {
		if got := Errorf(Span{}, "").WithSpelling(name, []string{"max", "length", "map", "n", "map"}).Suggestion; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
