package dune

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// test is a run of a program.
type test struct {
	stanza
	action *node
	// name may be empty, and so may expected, which is the file with what it must print.
	name, expected string
}

// findTests takes the tests from among some rules. One is either a rule for runtest that runs
// a program, or a rule that keeps a program's output and a rule for runtest that compares it.
func findTests(rules []stanza) (tests []test, others []stanza) {
	writers, used := map[string]stanza{}, map[*node]bool{}
	for _, s := range rules {
		if targets, action := targetsOf(s), actionOf(s); len(targets) == 1 && action.head() == "with-stdout-to" && len(action.rest()) == 2 && runs(action.rest()[1]) {
			writers[targets[0]] = s
		}
	}
	for _, s := range rules {
		steps := []*node{actionOf(s)}
		if !isForTests(s) || steps[0] == nil {
			continue
		} else if steps[0].head() == "progn" {
			steps = slices.DeleteFunc(slices.Clone(steps[0].rest()), func(n *node) bool { return n.head() == "echo" })
		}
		var found []test
		for _, step := range steps {
			if args := step.rest(); runs(step) {
				found = append(found, test{stanza: s, action: step})
			} else if step.head() != "diff" || len(args) != 2 {
				break
			} else if writer, known := writers[path.Join(s.dir, args[1].text)]; known {
				found = append(found, test{writer, actionOf(writer).rest()[1], stem(args[1].text), args[0].text})
			}
		}
		if len(found) == len(steps) {
			tests, used[s.node] = append(tests, found...), true
			for _, t := range found {
				used[t.node] = true
			}
		}
	}
	return tests, slices.DeleteFunc(rules, func(s stanza) bool { return used[s.node] })
}

// findTested gives a body to each program of another folder that f's tests name.
func (w *Workspace) findTested(f *folder) {
	tests, _ := findTests(slices.DeleteFunc(slices.Clone(f.stanzas), func(s stanza) bool { return s.head() != "rule" && s.head() != "alias" }))
	for _, run := range tests {
		a := &action{translator: &translator{Workspace: w}, folder: f, dir: run.dir}
		for work := []*node{run.node}; len(work) > 0; work = append(work[1:], work[0].items...) {
			if c := a.program(work[0].text); c != nil && c.folder != f && c.body == "" {
				c.body = w.freeName(c.folder, c.name+"_modules", true)
			}
		}
	}
}

func runs(n *node) bool {
	if n.head() == "with-stdin-from" && len(n.rest()) == 2 {
		n = n.rest()[1]
	}
	return n.head() == "run" && len(n.rest()) > 0
}

func isTest(c *component) bool { return strings.HasPrefix(c.head(), "test") }

// addTest gives a test its rule. The program is c, or if that is nil the one that the action names.
func (t *translator) addTest(f *folder, run test, c *component) {
	n := &needs{owner: f}
	a, action, attrs := t.newAction(f, run.stanza, run.field("deps"), n), run.action, map[string]any{}
	if action != nil && !runs(action) {
		n.fail(action.problem("of a test's actions, only (run ...) is translated"))
		action = nil
	}
	if action.head() == "with-stdin-from" {
		attrs["stdin"], action = a.input(action, a.word(action.rest()[0])), action.rest()[1]
	}
	if action != nil {
		program := action.rest()[0]
		if named := a.program(program.text); c == nil && named == nil {
			f.report(program.problem("this test is not translated, since %s is no program of this workspace", program.text))
			return
		} else if c == nil {
			c = named
		} else if program.text != "%{test}" && named != c {
			n.fail(program.problem("a test that runs another program is not translated"))
		}
		var args []string
		for _, word := range a.words(action.rest()[1:]) {
			if strings.ContainsAny(word, " \t\n'\"\\") || word == "" { // Bazel cuts args into words as a shell does.
				word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
			}
			args = append(args, strings.ReplaceAll(word, "$", "$$"))
		}
		attrs["args"] = args
	}
	attrs["data"], attrs["chdir"] = sorted(a.inputs), len(a.inputs) > 0
	if run.expected != "" {
		attrs["expected"] = a.input(run.node, run.expected)
	}
	name := c.target
	if c.node != run.node {
		name = t.freeName(f, cmp.Or(run.name, c.name)+"_test", false)
	}
	if n.others = append(n.others, &c.needs); c.folder != f {
		attrs["deps"] = []string{c.folder.label(c.body, f)}
		f.add("ml_test", name, attrs, n)
		return
	}
	maps.Copy(attrs, c.attrs)
	f.add("ml_test", name, attrs, n).of = c
}
