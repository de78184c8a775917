package asm

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

func TestSymbols(t *testing.T) {
	for name, want := range map[string]string{
		"List.map": "List.map", "f'": "f$27", "#a": "_$_$23a", "_#a": "_$23a", "1": "_$_1", ".L1": "_$_.L1", "": "_$_", "a$27": "a$2427", "`{@[": "_$_$60$7b$40$5b",
	} {
		var got Text
		if got.Symbol(name); string(got) != want {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestDataIsQuotedAndPadded(t *testing.T) {
	d := &cminor.Data{Name: "s", Header: []cminor.Item{{Int: 1 << 31}}, Items: []cminor.Item{{Kind: cminor.BytesItem, Text: "a\"\n\\\xff"}}}
	u := NewUnit(4, false, nil)
	u.Data(d, false)
	if got := string(u.text); !strings.HasSuffix(got, "\t.long -2147483648\ns:\n\t.ascii \"a\\042\\012\\134\\377\"\n\t.balign 4\n") || Size(d, 4) != 12 {
		t.Errorf("%d bytes:\n%s", Size(d, 4), got)
	}
}

func TestEqualDescriptorsAreShared(t *testing.T) {
	var code Code
	for _, runs := range [][]int32{{4, 12}, nil, {4, 12}} {
		code.Returned(&mach.Site{Runs: runs})
	}
	f := &cminor.Func{Name: "f"}
	u := NewUnit(4, true, nil)
	u.Function(f, mach.Frame{Size: 16}, &code)
	got := string(u.Finish(&cminor.Unit{Funcs: []*cminor.Func{f}}, 0))
	for _, want := range []string{`"ao",@progbits,f`, ".L0r0,.Ld0\n", ".L0r1,.Ld1\n", ".L0r2,.Ld0\n", ".Ld0:\t.long 16,0,1,4,12\n.Ld1:\t.long 16,0,0\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}
