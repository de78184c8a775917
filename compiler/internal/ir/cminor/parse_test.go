package cminor

import (
	_ "embed"
	"errors"
	"strings"
	"testing"
)

//go:embed testdata/sample.cm
var sample string

func parseText(text string, wordBytes int) (*Unit, error) {
	return Parse("test", []Source{{"a.cm", text}}, Options{WordBytes: wordBytes})
}

func printed(t *testing.T, text string, wordBytes int) string {
	t.Helper()
	u, err := parseText(text, wordBytes)
	if err != nil {
		t.Fatalf("%v, in:\n%s", err, text)
	}
	if err := Check(u); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := Print(&out, u); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPrintedTextParsesBack(t *testing.T) {
	for _, wordBytes := range []int{4, 8} {
		first := printed(t, sample, wordBytes)
		if second := printed(t, first, wordBytes); second != first {
			t.Errorf("printed:\n%s\nand then:\n%s", first, second)
		}
	}
}

func TestTranslation(t *testing.T) {
	for text, want := range map[string]string{
		"func f(): word { return WORD * 3 - 1; }":                                "return 11;",
		"func f(): word { return 0xffffffff >> 28; }":                            "return 15;",
		"func f(a, b): word { return (a + b) * (a - (b - 1)); }":                 "return (a'0 + b'1) * (a'0 - (b'1 - 1));",
		"func f(a, used): word { return a <used; }":                              "return a'0 < used'1;",
		"inline at(p) = word[p + 4]; func f(p) { at(p) += 1; }":                  "word[p'0 + 4] = word[p'0 + 4] + 1;",
		"var g; extern h; func f(): word { return g + h(); }":                    "v'1 = word[@g];\n  v'0 = @h();",
		"func f(): word { if WORD == 4 { return 1; } else { return missing; } }": "{\n  return 1;\n}",
		`func f(): word { return "abcde"; }`:                                     `header { word 2300; } { bytes "abcde\x00\x00\x02"; }`,
	} {
		if got := printed(t, text, 4); !strings.Contains(got, want) {
			t.Errorf("%s gives\n%s\nwithout %s", text, got, want)
		}
	}
}

func TestFaultsHavePlaces(t *testing.T) {
	for text, want := range map[string]string{
		"func f() {\n  x = 1; }":                     "a.cm:2:3: x is not declared",
		"func f() { return 1 }":                      "a.cm:1:21: ; is expected",
		"const A = B; const B = A;":                  "a.cm:1:7: A is defined in terms of itself",
		"inline g(x) = g(x); func f() { g(1); }":     "a.cm:1:15: g is defined in terms of itself",
		"func f() { break; }":                        "a.cm:1:12: break has nowhere to go",
		"func f(x: float) { raise x; }":              "a.cm:1:26: a word is expected",
		"var a; var a;":                              "a.cm:1:12: a is declared twice",
		"func f() { 1 = 2; }":                        "a.cm:1:12: only a variable, a register or memory can be set",
		`data d in constant { bytes "a; }`:           "a.cm:1:28: malformed string or character",
		"func f(): word { }":                         "a.cm:1:6: in f: control runs off the end",
		"func f(a) { f(); }":                         "a.cm:1:13: f takes 1 arguments",
		"func f(a) { var x; if a { x = 1; } f(x); }": "a.cm:1:6: in f: variable x'1 may be read before it is set",
	} {
		if _, err := parseText(text, 4); err == nil || err.Error() != want {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("inline twice(x) = x + x; func f(a): word { loop again { if a { exit again; } return twice(twice(a)); } }")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parseText(text, 4); err != nil {
			if fault := new(*Error); !errors.As(err, fault) {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		printed(t, printed(t, text, 4), 4)
	})
}
