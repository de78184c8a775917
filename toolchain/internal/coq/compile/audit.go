package compile

import (
	"fmt"
	"maps"
	"slices"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

var checks = []string{"Guard", "Positivity", "Universe"}

// An audit follows the sentences of a file, and notes what Coq took on trust.
// It must never give one thing the name of another, which allowed_axioms may have.
type audit struct {
	unit     Unit
	off      map[string]bool // the checks that are switched off
	modules  []openModule    // the innermost last
	proofs   [][]string      // the names of each open proof
	programs []string        // the declarations that may have left obligations
	unproved []coq.Fact
}

type openModule struct {
	name       string
	offAtStart map[string]bool
}

func (a *audit) file(file File, sentences []source.Sentence, declaredIn func(source.Sentence) []string, loading []string) {
	for _, sentence := range sentences {
		if sentence.Modified("Fail") || sentence.Modified("Succeed") || len(sentence.Command()) == 0 {
			continue
		}
		names := a.follow(file, sentence, declaredIn(sentence))
		note := func(names []string, what string) {
			for _, name := range names {
				a.unproved = append(a.unproved, coq.Fact{Name: name, Place: place(file, sentence[0].Offset), What: what})
			}
		}
		switch {
		case sentence.Is("Admitted"):
			note(names, "is admitted")
		case sentence.Is("Admit", "Obligations"):
			note(names, "has admitted obligations")
		case sentence.Is("Conjecture") || sentence.Is("Conjectures"):
			note(names, "is a conjecture")
		case bypasses(sentence):
			note(names, "bypasses a check of the kernel")
		case sentence.Is("Load"):
			a.load(file, sentence, loading)
		}
		for _, check := range checks {
			switch {
			case sentence.Is("Set", check, "Checking"):
				a.switchOn(check, isGlobal(sentence))
			case sentence.Is("Unset", check, "Checking"):
				a.off[check] = true
				if isGlobal(sentence) || sentence.Modified("Export") || sentence.Modified("export") {
					note([]string{a.unit.module()}, "switches off "+check+" Checking for other files")
				}
			case a.off[check] && mayDeclare(sentence):
				note(names, "is declared without "+check+" Checking")
			}
		}
		a.followModules(sentence)
	}
}

// follow keeps track of the open proofs, and returns the names of what a sentence declares or works on.
// The glob file lacks some, such as that of an instance to which Coq gives one. Those are named after their line.
func (a *audit) follow(file File, sentence source.Sentence, declared []string) []string {
	names, last := declared, len(a.proofs)-1
	switch {
	case endsProof(sentence) && last >= 0:
		names, a.proofs = a.proofs[last], a.proofs[:last]
	case isAboutObligations(sentence):
		names = a.program(sentence)
	case len(names) == 0 && last >= 0 && !startsProof(sentence):
		names = a.proofs[last]
	}
	if len(names) == 0 {
		line, _ := source.Line(string(file.Text), sentence.Command()[0].Offset)
		names = []string{fmt.Sprintf("%s.line_%d", a.unit.module(), line)}
	}
	if isProgram(sentence) {
		a.programs = append(a.programs, names...)
	}
	if startsProof(sentence) {
		a.proofs = append(a.proofs, names)
	}
	return names
}

// program returns the declaration whose obligations a sentence means: the one after `of`, or else the latest.
func (a *audit) program(sentence source.Sentence) []string {
	of := slices.IndexFunc(sentence, func(w source.Word) bool { return w.Text == "of" })
	for _, name := range slices.Backward(a.programs) {
		if of < 0 || of+1 < len(sentence) && coq.Label(name) == sentence[of+1].Text {
			return []string{name}
		}
	}
	return nil
}

func (a *audit) switchOn(check string, global bool) {
	a.off[check] = false
	for _, module := range a.modules {
		module.offAtStart[check] = module.offAtStart[check] && !global
	}
}

// followModules restores the checks at the end of a module to what they were at its start. In a section they cannot change.
func (a *audit) followModules(sentence source.Sentence) {
	words := outermost(sentence.Command())
	switch {
	case sentence.Is("Section") || sentence.Is("Module") && !hasBody(sentence):
		i := slices.IndexFunc(words, func(w source.Word) bool {
			return w.IsName() && !slices.Contains([]string{"Section", "Module", "Type", "Import", "Export"}, w.Text)
		})
		if i > 0 {
			a.modules = append(a.modules, openModule{words[i].Text, maps.Clone(a.off)})
		}
	case sentence.Is("End") && len(words) == 2:
		for i, module := range slices.Backward(a.modules) {
			if module.name == words[1].Text {
				a.off, a.modules = module.offAtStart, a.modules[:i]
				return
			}
		}
	}
}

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
		for _, require := range source.Requires(string(file.Text)) {
			if coq.Label(require.Name) == coq.Label(admitAxiom) {
				a.unproved = append(a.unproved, admission(admitAxiom, place(file, require.Offset)))
			}
		}
		a.file(file, source.Sentences(string(file.Text), 0, len(file.Text)), func(s source.Sentence) []string {
			if words := s.Command(); len(words) > 1 && (isAny(s, statements) || isAny(s, definitions) || isAny(s, otherDeclarations)) {
				return []string{source.Qualify(a.unit.module(), words[1].Text)}
			}
			return nil
		}, append(loading, file.Name))
	}
}
