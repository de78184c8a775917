package compile

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

// In a .vo file an admitted lemma looks like any axiom, and no query reaches into a functor. So the report is made from
// two records that coqc keeps as it runs: -time lists each sentence that it ran, and the glob file each declaration.
var (
	timing    = regexp.MustCompile(`Chars (\d+) - (\d+) \[.*\] \S+ secs \(\S*\)\n`)
	toRealize = regexp.MustCompile(`must\s+be\s+realized\s+in\s+the\s+extracted\s+code:([^[]*)\[`)
)

func (u Unit) report(stdout, stderr, globText string) coq.Report {
	text := string(u.Source.Text)
	g := readGlob(globText, u.module(), u.Source)
	report := coq.Report{Axioms: g.axioms, Mentions: g.mentions}
	for _, module := range u.Modules {
		report.Loaded = append(report.Loaded, module.Name)
	}
	for _, match := range toRealize.FindAllStringSubmatch(stderr, -1) {
		report.ToRealize = append(report.ToRealize, strings.Fields(strings.TrimSuffix(strings.TrimSpace(match[1]), "."))...)
	}
	a := audit{unit: u, off: map[string]bool{}}
	for i, flag := range u.Flags {
		switch {
		case flag == "-impredicative-set" || flag == "-indices-matter":
			report.Flags = append(report.Flags, flag)
		case coq.Label(flag) == coq.Label(admitAxiom): // A flag such as -ri requires it.
			a.unproved = append(a.unproved, admission(admitAxiom, place(u.Source, 0)))
		case flag == "-type-in-type":
			a.off["Universe"] = true
		case i > 0 && (u.Flags[i-1] == "-unset" || u.Flags[i-1] == "-set"):
			for _, check := range checks {
				a.off[check] = a.off[check] || strings.Contains(flag, check) && strings.Contains(flag, "Checking")
			}
		}
	}
	a.file(u.Source, sentencesRun(text, stdout), g.declaredIn, nil)
	report.Unproved = append(a.unproved, g.admissions...)
	return report
}

// sentencesRun splits a text wherever Coq says that a sentence starts or ends.
func sentencesRun(text, stdout string) (sentences []source.Sentence) {
	cuts := []int{0, len(text)}
	for _, match := range timing.FindAllStringSubmatch(stdout, -1) {
		for _, number := range match[1:] {
			if offset, err := strconv.Atoi(number); err == nil && offset < len(text) {
				cuts = append(cuts, offset)
			}
		}
	}
	slices.Sort(cuts)
	for i, end := range cuts[1:] {
		sentences = append(sentences, source.Sentences(text, cuts[i], end)...)
	}
	return sentences
}

// Loaded returns the siblings that a Load may mean.
func (u Unit) Loaded(name string) []File {
	return slices.DeleteFunc(slices.Clone(u.Siblings), func(f File) bool { return path.Base(f.Name) != path.Base(name) })
}

func place(file File, offset int) string {
	line, _ := source.Line(string(file.Text), min(offset, len(file.Text)))
	return fmt.Sprintf("%s:%d", file.Path, line)
}
