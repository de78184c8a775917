// Package gate stops a build or a test that rests on what nobody has proved. Extraction judges a coq_extraction, and
// Assumptions a coq_assumptions_test. Both name each axiom, its place and who uses it.
package gate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"rules_ml/toolchain/internal/coq"
)

// A Gate has some compiled libraries, and the axioms that they may use.
type Gate struct {
	coq.Installation
	coq.Libraries // with all dependencies
	Allowed       []string

	reports map[string]coq.Report // by module
}

func (g *Gate) readReports() (err error) {
	g.reports = map[string]coq.Report{}
	for _, module := range g.Modules {
		if g.reports[module.Name], err = coq.ReadJSON[coq.Report](module.Report); err != nil {
			return err
		}
	}
	return nil
}

// allows reports whether an entry of allowed_axioms is a name, or its end, or is PREFIX.* for a module that holds it.
func (g *Gate) allows(name string) bool {
	return slices.ContainsFunc(g.Allowed, func(entry string) bool {
		if prefix, ok := strings.CutSuffix(entry, ".*"); ok {
			return strings.HasPrefix(name+".", prefix+".")
		}
		return hasSuffix(name, entry)
	})
}

func hasSuffix(name, suffix string) bool { return strings.HasSuffix("."+name, "."+suffix) }

// A finding is something that the gate refuses.
type finding struct {
	coq.Fact
	users []string // a line for each kind of user
}

// declaration returns what the reports know of a name, or else a fact without a place.
func (g *Gate) declaration(name, what string) coq.Fact {
	for _, module := range g.Modules {
		report := g.reports[module.Name]
		for _, fact := range slices.Concat(report.Unproved, report.Axioms) {
			if fact.Name == name {
				return fact
			}
		}
	}
	return coq.Fact{Name: name, What: what}
}

// mentions returns a line with the declarations that name an axiom, if any does.
func (g *Gate) mentions(name string) []string {
	var users []string
	for _, module := range g.Modules {
		for _, mention := range g.reports[module.Name].Mentions {
			if mention.Label == coq.Label(name) && strings.HasPrefix(name, mention.Module+".") {
				users = append(users, fmt.Sprintf("%s (%s)", mention.By.Name, mention.By.Place))
			}
		}
	}
	return listed("used by", users)
}

func listed(how string, names []string) []string {
	const most = 8
	if len(names) == 0 {
		return nil
	}
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	return []string{how + " " + strings.Join(names, ", ")}
}

// describe lists some findings, and ends with the attribute that would allow them.
func describe(findings []finding) string {
	var text strings.Builder
	said, names := map[[2]string]bool{}, map[string]bool{}
	for _, f := range findings {
		if said[[2]string{f.Name, f.What}] {
			continue
		}
		said[[2]string{f.Name, f.What}], names[`"`+f.Name+`"`] = true, true
		if f.Place != "" {
			text.WriteString(f.Place + ": ")
		}
		fmt.Fprintf(&text, "%s %s\n", f.Name, f.What)
		for _, line := range f.users {
			fmt.Fprintf(&text, "    %s\n", line)
		}
	}
	fmt.Fprintf(&text, "To accept that, add to allowed_axioms: %s", strings.Join(slices.Sorted(maps.Keys(names)), ", "))
	return text.String()
}
