package generate

import (
	"slices"
	"strings"
	"testing"
)

func TestASeedGivesOneProgram(t *testing.T) {
	if first := Source(New(7)); first != Source(New(7)) || first == Source(New(8)) {
		t.Error("programs do not follow their seeds")
	}
}

func TestEveryTemplateIsUsed(t *testing.T) {
	var used []string
	for seed := range uint64(500) {
		p := New(seed)
		if text := p.root.String(); !closed(text) || strings.ContainsAny(text, "«»$") {
			t.Fatalf("seed %d is malformed:\n%s", seed, Source(p))
		}
		used = append(used, p.Constructs()...)
	}
	for _, template := range slices.Concat(expressions, definitions) {
		for _, construct := range template.constructs {
			if !slices.Contains(used, construct) {
				t.Errorf("no program uses %s", construct)
			}
		}
	}
}

func TestShrinkingKeepsWhatMatters(t *testing.T) {
	keep := func(p *Program) bool { return strings.Contains(Source(p), "Gc.minor") }
	before, after := 0, 0
	for seed := range uint64(40) {
		if p := New(seed); keep(p) {
			before += len(Source(p))
			small := p.Shrink(keep)
			if after += len(Source(small)); !keep(small) || !closed(small.root.String()) || Source(p) != Source(New(seed)) {
				t.Errorf("seed %d shrinks to:\n%s", seed, Source(small))
			}
		}
	}
	if before == 0 || after*5 > before {
		t.Errorf("%d bytes shrink to %d", before, after)
	}
}
