package dune

import (
	"path"
	"slices"
	"strings"
)

// actionOf returns the action of a rule, which may be all of it.
func actionOf(s stanza) *node {
	if written := s.field("action").rest(); len(written) == 1 {
		return written[0]
	}
	if len(s.rest()) == 1 && !slices.Contains([]string{"name", "alias", "deps"}, s.rest()[0].head()) {
		return s.rest()[0]
	}
	return nil
}

// targetsOf lists the files that a rule declares, or else those that its action writes.
func targetsOf(s stanza) (files []string) {
	written := append(s.field("targets").rest(), s.field("target").rest()...)
	var infer func(n *node)
	infer = func(n *node) {
		switch kind, args := n.head(), n.rest(); {
		case len(args) == 2 && (strings.HasPrefix(kind, "with-") && strings.HasSuffix(kind, "-to") || kind == "write-file"):
			written = append(written, args[0])
		case len(args) == 2 && (kind == "copy" || kind == "copy#"):
			written = append(written, args[1])
		}
		for _, part := range n.rest() {
			infer(part)
		}
	}
	if len(written) == 0 {
		infer(actionOf(s))
	}
	for _, n := range written {
		if n.text != "%{null}" {
			files = append(files, path.Join(s.dir, n.text))
		}
	}
	return files
}

func isForTests(s stanza) bool {
	return s.value("alias") == "runtest" || s.head() == "alias" && s.value("name") == "runtest"
}

// addRules translates the rules that write files. It returns the tests, which need the programs' sources.
func (t *translator) addRules(f *folder, rules []stanza) (tests []test) {
	tests, rules = findTests(rules)
	var kept []stanza
	for _, s := range rules {
		switch targets := targetsOf(s); {
		case actionOf(s) == nil && s.head() == "alias":
		case len(targets) == 0 || actionOf(s) == nil:
			f.report(s.problem("this %s writes no file and is no test of a program here, and is not translated", s.head()))
		case !slices.ContainsFunc(targets, func(file string) bool { return !slices.Contains(f.onDisk, file) }):
			// They have been promoted, or the rule is a fallback.
		default:
			kept = append(kept, s)
			n := &needs{owner: f}
			for _, file := range targets {
				f.generators[file] = n
			}
		}
	}
	for _, s := range kept {
		t.addGenrule(f, s)
	}
	return tests
}

func (t *translator) addGenrule(f *folder, s stanza) {
	targets := targetsOf(s)
	n := f.generators[targets[0]]
	a := t.newAction(f, s, s.field("deps"), n)
	a.spell, a.bound["targets"], a.bound["target"] = marked, targets, targets
	command := a.shell(actionOf(s))
	for _, file := range targets {
		if strings.Contains(file, "%{") || !t.inPackage(f, file) || slices.Contains(f.onDisk, file) {
			n.fail(s.problem("the target %s is not translated: it must be a new file of this package, with no variable in its name", file))
		}
	}
	if !n.failed {
		name := t.freeName(f, "make_"+strings.NewReplacer(".", "_", "/", "_").Replace(targets[0]), true)
		f.add("genrule", name, map[string]any{"srcs": sorted(a.inputs), "outs": targets, "cmd": command, "tools": sorted(a.tools)}, n)
	}
	for _, file := range targets {
		if m := f.provide(file, file); m != nil {
			m.opaque, m.generators = true, append(m.generators, n)
		}
	}
}

func sorted(items []string) []string { return slices.Compact(slices.Sorted(slices.Values(items))) }
