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
	used := map[string]bool{}
	for seed := range uint64(endlessPeriod / 5) {
		p := New(5*seed + 4)
		if text := p.root.String(); !closed(text) || strings.ContainsAny(text, "«»$") {
			t.Fatalf("seed %d is malformed:\n%s", p.Seed, Source(p))
		}
		for _, construct := range p.Constructs() {
			used[construct] = true
		}
	}
	for _, template := range slices.Concat(everyRule, definitions, tailRules, delays) {
		for _, construct := range template.constructs {
			if !used[construct] {
				t.Errorf("no program uses %s", construct)
			}
		}
	}
}

func TestShrinkingKeepsWhatMatters(t *testing.T) {
	keep := func(p *Program) bool { return strings.Contains(Source(p), "Gc.minor") }
	before, after := 0, 0
	for seed := range uint64(100) {
		if p := New(seed); keep(p) {
			before += len(p.root.String())
			small := p.Shrink(keep)
			if after += len(small.root.String()); !keep(small) || !closed(small.root.String()) || Source(p) != Source(New(seed)) {
				t.Errorf("seed %d shrinks to:\n%s", seed, Source(small))
			}
		}
	}
	if before == 0 || after*4 > before {
		t.Errorf("%d bytes shrink to %d", before, after)
	}
}
