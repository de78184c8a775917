package gate

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

// Coq's warning of an axiom to realise can be switched off, and leaves out an axiom that was inlined.
// So what decides is the code that Coq writes in the axiom's place. Rocq adds the axiom's name.
var (
	failure    = regexp.MustCompile(`failwith\s+"AXIOM TO BE REALIZED(?: \(([^)"]+)\))?"`)
	definition = regexp.MustCompile(`(?m)^\s*(?:let rec|let|and) ([\w']+)[^=]*=\s*`)
	signature  = regexp.MustCompile(`\(\*\* val ([\w']+) :`)
	escape     = regexp.MustCompile(`_UU([0-9a-f]{4,})_`)
)

// A hole is a place where extracted code fails for want of an axiom.
type hole struct {
	file  coq.Extracted
	place string
	name  string // of the axiom in OCaml; empty if it was inlined
	full  string // of the axiom in Coq, if the code tells
	in    string // the definition that holds it
}

func holes(file coq.Extracted) (found []hole) {
	text := string(file.Text)
	matches := failure.FindAllStringSubmatchIndex(text, -1)
	if len(matches) == 0 {
		return nil
	}
	definitions := definition.FindAllStringSubmatchIndex(text, -1)
	for _, match := range matches {
		line, _ := source.Line(text, match[0])
		h := hole{file: file, place: fmt.Sprintf("%s:%d", file.Path, line), in: holder(text, match[0])}
		if match[2] >= 0 {
			h.full = text[match[2]:match[3]]
		}
		if slices.ContainsFunc(definitions, func(d []int) bool { return d[1] == match[0] && text[d[2]:d[3]] == h.in }) {
			h.name = h.in
		}
		found = append(found, h)
	}
	return found
}

// holder returns the definition that holds an offset, from the comment that Coq writes before each.
func holder(text string, offset int) string {
	if start := strings.LastIndex(text[:offset], "(** val "); start >= 0 {
		if match := signature.FindStringSubmatch(text[start:offset]); match != nil {
			return match[1]
		}
	}
	return ""
}

// users returns the extracted definitions that name the hole's axiom.
func (h hole) users(files []coq.Extracted) (users []string) {
	if h.name == "" {
		return []string{h.in}
	}
	word := regexp.MustCompile(`[^\w']` + regexp.QuoteMeta(h.name) + `[^\w']`)
	for _, file := range files {
		text := string(file.Text)
		for _, match := range word.FindAllStringIndex(text, -1) {
			if user := holder(text, match[1]); user != "" && user != h.name && !slices.Contains(users, user) {
				users = append(users, user)
			}
		}
	}
	return users
}

// labels returns the names in Coq from which Extraction may have made a name in OCaml.
//
//	coq_Size0   ⇒   coq_Size0, Coq_Size0, Size0, coq_Size, Coq_Size, Size
func labels(name string) (names []string) {
	name = escape.ReplaceAllStringFunc(name, func(code string) string {
		r, _ := strconv.ParseInt(escape.FindStringSubmatch(code)[1], 16, 32)
		return string(rune(r))
	})
	for name != "" {
		names = append(names, name, strings.ToUpper(name[:1])+name[1:], strings.TrimPrefix(name, "coq_"))
		if last := name[len(name)-1]; last < '0' || last > '9' {
			break
		}
		name = name[:len(name)-1]
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !qualifiedName.MatchString(name) })
}

func (g *Gate) unrealised(modules []string, files []coq.Extracted) (findings []finding, err error) {
	var all []hole
	for _, file := range files {
		all = append(all, holes(file)...)
	}
	if len(all) == 0 {
		return nil, nil
	}
	axioms, err := g.axiomsNamedLike(modules, all)
	if err != nil {
		return nil, err
	}
	var warned []string
	for _, module := range modules {
		warned = append(warned, g.reports[module].ToRealize...)
	}
	for _, h := range all {
		for _, name := range h.axioms(axioms, warned, all) {
			fact := coq.Fact{Name: name, Place: g.declaration(name, "").Place, What: "is not realised, and " + h.place + " would fail on it"}
			if h.name == "" && h.full == "" {
				fact.What = "has an axiom inlined that is not realised, and " + h.place + " would fail on it"
			}
			findings = append(findings, finding{fact, slices.Concat(g.mentions(name), listed("reached in the extracted code by", h.users(files)))})
		}
	}
	return findings, nil
}

// axioms returns each axiom that the hole may stand for, or its name in OCaml if none fits. It never returns none.
func (h hole) axioms(known, warned []string, all []hole) []string {
	if h.full != "" {
		return []string{h.full}
	}
	candidates := labels(h.name)
	fit := slices.DeleteFunc(slices.Clone(known), func(name string) bool { return !slices.Contains(candidates, coq.Label(name)) })
	sure := slices.DeleteFunc(slices.Clone(fit), func(name string) bool {
		return !slices.ContainsFunc(warned, func(short string) bool { return hasSuffix(name, short) })
	})
	// One axiom accounts for one hole in a file, and one warning for one hole in all.
	alike := slices.DeleteFunc(slices.Clone(all), func(other hole) bool { return other.name != h.name && !slices.Contains(candidates, other.name) })
	here := slices.DeleteFunc(slices.Clone(alike), func(other hole) bool { return other.file.Path != h.file.Path })
	warnings := slices.DeleteFunc(slices.Clone(warned), func(short string) bool { return !slices.Contains(candidates, coq.Label(short)) })
	switch {
	case len(sure) > 0 && len(warnings) >= len(alike):
		return sure
	case len(fit) >= len(here):
		return fit
	case h.in != "":
		return append(fit, h.in)
	}
	return []string{h.place}
}

// axiomsNamedLike asks Coq for the constants without a body that the holes may be named after.
// It adds the axioms that the libraries declare, of which a signature or a functor may hide some from Coq's questions.
func (g *Gate) axiomsNamedLike(modules []string, all []hole) (axioms []string, err error) {
	var names []string
	for _, h := range all {
		if h.full == "" {
			names = append(names, labels(h.name)...)
		}
	}
	o, err := g.newOracle(modules)
	if err != nil {
		return nil, err
	}
	defer o.Close()
	// Some of the names may be keywords, and modules that were compiled apart may refuse to be loaded together.
	// The holes are findings all the same, under the names that the reports or the code give them.
	found, _ := o.locate(slices.DeleteFunc(names, isKeyword))
	constants := slices.Concat(found...)
	answers, _ := o.ask("Print", constants)
	for i, answer := range answers {
		if strings.HasPrefix(answer, "*** [") {
			axioms = append(axioms, constants[i])
		}
	}
	for _, report := range g.reports {
		for _, fact := range slices.Concat(report.Axioms, report.Unproved) {
			axioms = append(axioms, fact.Name)
		}
	}
	slices.Sort(axioms)
	return slices.Compact(axioms), nil
}

func isKeyword(name string) bool {
	return slices.Contains(strings.Fields("_ Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable"+
		" as at by cofix else end exists exists2 fix for forall fun if in let match return then using where with"), name)
}
