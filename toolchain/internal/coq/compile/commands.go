package compile

import (
	"slices"
	"strings"

	"rules_ml/toolchain/coq/source"
)

// What kind of command a sentence is, as far as an audit must know.

var (
	// A statement always starts a proof, and a definition does if it has no body.
	statements        = strings.Fields("Theorem Lemma Fact Remark Corollary Proposition Property Goal")
	definitions       = strings.Fields("Definition Example Fixpoint CoFixpoint Let Instance")
	otherDeclarations = strings.Fields("Inductive CoInductive Variant Record Structure Class Function Conjecture")

	// These commands give the kernel nothing to check. Any other may, since a plugin can add commands.
	harmless = strings.Fields(`Set Unset Test Section End Require From Import Load Proof Abort Print Check Compute Eval About Locate Search Show
		Notation Infix Reserved Open Close Declare Delimit Bind Ltac Tactic Hint Create Arguments Implicit Opaque Transparent
		Existing Generalizable Typeclasses Remove Strategy Ltac2 Extraction Extract Recursive Separate`)
)

func isAny(sentence source.Sentence, commands []string) bool {
	return slices.ContainsFunc(commands, func(command string) bool { return sentence.Is(command) })
}

func has(sentence source.Sentence, texts ...string) bool {
	return slices.ContainsFunc(sentence, func(w source.Word) bool { return slices.Contains(texts, w.Text) })
}

func isGlobal(s source.Sentence) bool { return s.Modified("Global") || s.Modified("global") }

func isProgram(s source.Sentence) bool {
	return s.Modified("Program") || s.Modified("program") || s.Is("Equations")
}

func isAboutObligations(s source.Sentence) bool {
	return startsObligation(s) || isAny(s, []string{"Admit", "Solve"}) && has(s, "Obligation", "Obligations")
}

func startsObligation(s source.Sentence) bool {
	return s.Is("Next", "Obligation") || s.Is("Final", "Obligation") || s.Is("Obligation") && !s.Is("Obligation", "Tactic")
}

func startsProof(s source.Sentence) bool {
	switch {
	case s.Is("Instance") && isProgram(s):
		return false
	case isAny(s, definitions):
		return !hasBody(s) || s.Modified("refine")
	case s.Is("Function"):
		return has(s, "measure", "wf")
	default:
		return isAny(s, statements) || startsObligation(s) || s.Is("Add", "Morphism") || s.Is("Add", "Parametric", "Morphism")
	}
}

// endsProof also knows `Proof TERM`.
func endsProof(s source.Sentence) bool {
	if s.Is("Proof") {
		return len(s.Command()) > 1 && !isAny(s.Command()[1:], []string{"using", "with", "Mode"})
	}
	return isAny(s, []string{"Qed", "Defined", "Save", "Admitted", "Abort"})
}

func mayDeclare(s source.Sentence) bool {
	switch {
	case s.Is("Proof"):
		return endsProof(s)
	case s.Is("Module"):
		return hasBody(s)
	default:
		return !isAny(s, harmless) && !s.Modified("Export") // Here it is the command, and not a modifier.
	}
}

// bypasses tells #[bypass_check(guard)] from #[bypass_check(guard=no)].
func bypasses(s source.Sentence) bool {
	if !s.Modified("bypass_check") {
		return false
	}
	attributes := s[:len(s)-len(s.Command())]
	for i := range attributes {
		if has(attributes[i:i+1], "guard", "positivity", "universes") && !has(attributes[i:min(i+3, len(attributes))], "no") {
			return true
		}
	}
	return false
}

// outermost drops all that stands in brackets.
func outermost(s source.Sentence) (words source.Sentence) {
	depth := 0
	for _, word := range s {
		switch {
		case strings.Contains("([{", word.Text):
			depth++
		case strings.Contains(")]}", word.Text):
			depth--
		case depth == 0:
			words = append(words, word)
		}
	}
	return words
}

// hasBody looks for a := that belongs to no `let`, and to no `with` of a module type.
func hasBody(s source.Sentence) bool {
	words, claimed := outermost(s.Command()), 0
	for i := 1; i < len(words); i++ {
		switch pair := words[i-1].Text + " " + words[i].Text; {
		case words[i].Text == "let" || pair == "with Definition" || pair == "with Module":
			claimed++
		case pair == ": =":
			if claimed--; claimed < 0 {
				return true
			}
		}
	}
	return false
}
