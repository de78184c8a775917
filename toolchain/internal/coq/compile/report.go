package compile

import (
	"fmt"
	"maps"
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

var checks = []string{"Guard", "Positivity", "Universe"}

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
	a := audit{unit: u, off: map[string]bool{}, offAtStart: map[string]map[string]bool{}}
	for i, flag := range u.Flags {
		switch {
		case flag == "-impredicative-set" || flag == "-indices-matter":
			report.Flags = append(report.Flags, flag)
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

// An audit follows the sentences of a file, and notes what Coq took on trust.
type audit struct {
	unit       Unit
	off        map[string]bool            // the checks that are switched off
	offAtStart map[string]map[string]bool // of each module
	latest     []string                   // the names that the last declaration gave
	unproved   []coq.Fact
}

func (a *audit) file(file File, sentences []source.Sentence, declaredIn func(source.Sentence) []string, loading []string) {
	for _, sentence := range sentences {
		if sentence.Modified("Fail") || sentence.Modified("Succeed") {
			continue
		}
		note := func(names []string, what string) {
			if len(names) == 0 {
				names = []string{a.unit.module()}
			}
			for _, name := range names {
				a.unproved = append(a.unproved, coq.Fact{Name: name, Place: place(file, sentence[0].Offset), What: what})
			}
		}
		declared := declaredIn(sentence)
		if len(declared) > 0 {
			a.latest = declared
		}
		switch {
		case sentence.Is("Admitted"):
			note(a.latest, "is admitted")
		case sentence.Is("Admit", "Obligations"):
			note(a.latest, "has admitted obligations")
		case sentence.Is("Conjecture") || sentence.Is("Conjectures"):
			note(declared, "is a conjecture")
		case sentence.Modified("bypass_check"):
			note(declared, "bypasses a check of the kernel")
		case sentence.Is("Load"):
			a.load(file, sentence, loading)
		}
		for _, check := range checks {
			switch {
			case sentence.Is("Set", check, "Checking"):
				a.off[check] = false
			case sentence.Is("Unset", check, "Checking"):
				a.off[check] = true
				if slices.ContainsFunc([]string{"Global", "global", "Export", "export"}, sentence.Modified) {
					note(nil, "switches off "+check+" Checking for other files")
				}
			case a.off[check] && (len(declared) > 0 || sentence.Is("Qed") || sentence.Is("Defined")):
				note(a.latest, "is declared without "+check+" Checking")
			}
		}
		a.followModules(sentence)
	}
}

// followModules restores the checks at the end of a module to what they were at its start.
func (a *audit) followModules(sentence source.Sentence) {
	words := sentence.Command()
	switch {
	case sentence.Is("Module"):
		i := slices.IndexFunc(words, func(w source.Word) bool {
			return w.IsName() && !slices.Contains([]string{"Module", "Type", "Import", "Export"}, w.Text)
		})
		if i > 0 {
			a.offAtStart[words[i].Text] = maps.Clone(a.off)
		}
	case sentence.Is("End") && len(words) == 2 && a.offAtStart[words[1].Text] != nil:
		a.off = a.offAtStart[words[1].Text]
		delete(a.offAtStart, words[1].Text)
	}
}

var statements = strings.Fields("Theorem Lemma Fact Remark Corollary Proposition Property Definition Example Fixpoint CoFixpoint Instance Inductive Conjecture")

// load audits a file that Load reads. Coq keeps no record of its sentences, so they are our own reading.
func (a *audit) load(from File, sentence source.Sentence, loading []string) {
	name := sentence.Loaded()
	files := a.unit.Loaded(name)
	if len(files) == 0 {
		a.unproved = append(a.unproved, coq.Fact{Name: a.unit.module(), Place: place(from, sentence[0].Offset), What: "loads " + name + ", which is not in srcs"})
	}
	for _, file := range files {
		if slices.Contains(loading, file.Name) {
			continue
		}
		a.file(file, source.Sentences(string(file.Text), 0, len(file.Text)), func(s source.Sentence) []string {
			if words := s.Command(); len(words) > 1 && slices.Contains(statements, words[0].Text) {
				return []string{source.Qualify(a.unit.module(), words[1].Text)}
			}
			return nil
		}, append(loading, file.Name))
	}
}

// Loaded returns the siblings that a Load may mean.
func (u Unit) Loaded(name string) []File {
	return slices.DeleteFunc(slices.Clone(u.Siblings), func(f File) bool { return path.Base(f.Name) != path.Base(name) })
}

func place(file File, offset int) string {
	line, _ := source.Line(string(file.Text), min(offset, len(file.Text)))
	return fmt.Sprintf("%s:%d", file.Path, line)
}
