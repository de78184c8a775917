package compile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

// A glob is what we use of coqc's glob file, whose lines are declarations and references.
//
//	prf 147:149 M lemma
//	R215:219 Project.File M lemma prfax
type glob struct {
	declarations []declaration // by offset
	axioms       []coq.Fact
	mentions     []coq.Mention
	admissions   []coq.Fact // Requires of the standard module that makes the tactic admit apply an axiom
}

type declaration struct {
	offset int
	name   string
}

// The kinds of line that declare no constant or type, or only a part of one.
var minor = strings.Fields("binder mod modtype sec not abbrev constr proj meth tac scheme")

func readGlob(text, module string, file File) (g glob) {
	offsetOf := func(span string) int {
		start, _, _ := strings.Cut(span, ":")
		offset, _ := strconv.Atoi(start)
		return offset
	}
	nameOf := func(fields []string) string {
		return source.Qualify(module, source.Qualify(strings.TrimPrefix(fields[2], "<>"), fields[3]))
	}
	var references [][]string
	var signatures []string // What a module type declares is no axiom.
	for line := range strings.Lines(text) {
		switch fields := strings.Fields(line); {
		case len(fields) == 5 && line[0] == 'R' && strings.HasSuffix(fields[4], "ax"):
			references = append(references, fields)
		case len(fields) == 5 && fields[4] == "lib" && strings.HasSuffix(fields[1], "."+admitAxiom):
			g.admissions = append(g.admissions, admission(fields[1], place(file, offsetOf(fields[0][1:]))))
		case len(fields) == 4 && fields[0] == "modtype":
			signatures = append(signatures, nameOf(fields)+".")
		case len(fields) == 4 && !slices.Contains(minor, fields[0]):
			d := declaration{offsetOf(fields[1]), nameOf(fields)}
			g.declarations = append(g.declarations, d)
			if fields[0] == "ax" && !slices.ContainsFunc(signatures, func(s string) bool { return strings.HasPrefix(d.name, s) }) {
				g.axioms = append(g.axioms, coq.Fact{Name: d.name, Place: place(file, d.offset), What: "is an axiom"})
			}
		}
	}
	slices.SortStableFunc(g.declarations, func(a, b declaration) int { return cmp.Compare(a.offset, b.offset) })
	seen := map[[3]string]bool{}
	for _, fields := range references {
		offset := offsetOf(fields[0][1:])
		i := g.firstFrom(offset) - 1
		if i < 0 {
			continue
		}
		if key := [3]string{fields[1], fields[3], g.declarations[i].name}; !seen[key] {
			seen[key] = true
			g.mentions = append(g.mentions, coq.Mention{Module: key[0], Label: key[1], By: coq.Fact{Name: key[2], Place: place(file, offset)}})
		}
	}
	return g
}

// admitAxiom is the end of the name of the module that `admissions` are about.
const admitAxiom = "Compat.AdmitAxiom"

func admission(module, place string) coq.Fact {
	return coq.Fact{Name: module + ".proof_admitted", Place: place, What: "lets a proof with `admit` end in Qed"}
}

// firstFrom returns the index of the first declaration at or after an offset.
func (g glob) firstFrom(offset int) int {
	i, _ := slices.BinarySearchFunc(g.declarations, offset, func(d declaration, offset int) int { return cmp.Compare(d.offset, offset) })
	return i
}

func (g glob) declaredIn(sentence source.Sentence) (names []string) {
	for _, d := range g.declarations[g.firstFrom(sentence[0].Offset):g.firstFrom(sentence[len(sentence)-1].Offset+1)] {
		names = append(names, d.name)
	}
	return names
}
