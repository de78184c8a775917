package dune

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// This file evaluates dune's small languages: sets, variables, conditions and flags.

const standard = ":standard"

func isMinus(n *node) bool { return n.text == `\` }

func matches(pattern, name string) bool { return doublestar.MatchUnvalidated(pattern, name) }

// orderedSet evaluates words with :standard and \ among them. Two words are the same if key makes them so.
func orderedSet(written, defaults []*node, key func(string) string) (words []*node, fault *Problem) {
	for i, n := range written {
		part := []*node{n}
		switch {
		case isMinus(n):
			removed, fault := orderedSet(written[i+1:], defaults, key)
			return slices.DeleteFunc(words, func(w *node) bool {
				return slices.ContainsFunc(removed, func(r *node) bool { return key(r.text) == key(w.text) })
			}), fault
		case n.text == standard:
			part = defaults
		case n.text == ":include":
			return nil, n.problem(":include is not translated")
		case n.isList:
			if part, fault = orderedSet(n.items, defaults, key); fault != nil {
				return nil, fault
			}
		}
		words = append(words, part...)
	}
	return words, nil
}

func asItIs(word string) string { return word }

const profile = "release"

var constants = map[string]string{
	"profile": profile, "ocaml_version": "4.13.1", "ocaml-config:version": "4.13.1", "context_name": "default",
	"os_type": "Unix", "ocaml-config:os_type": "Unix", "system": "linux", "ocaml-config:system": "linux", "null": "/dev/null",
}

var variable = regexp.MustCompile(`%\{([^}]*)\}`)

// expand replaces the variables of a word. Those that are no constants it asks of more, which may be nil.
func (f *folder) expand(n *node, more func(name string) (string, bool)) (text string, fault *Problem) {
	if n.isList {
		return "", n.problem("a word should be here, and not a list")
	}
	text = variable.ReplaceAllStringFunc(n.text, func(written string) string {
		name := written[2 : len(written)-1]
		value, known := constants[name]
		if strings.HasPrefix(name, "version:") {
			value, known = f.project.version, true
		} else if !known && more != nil {
			value, known = more(name)
		}
		if !known {
			fault = cmp.Or(fault, n.problem("the variable %s is not translated here", written))
		}
		return value
	})
	return strings.ReplaceAll(text, "%"+literalMark+"{", "%{"), fault
}

// enabled evaluates a stanza's enabled_if. One that cannot be evaluated is reported, and false.
func (f *folder) enabled(s *node) bool {
	conditions := s.field("enabled_if").rest()
	if len(conditions) == 0 {
		return true
	}
	holds, fault := f.holds(conditions[0])
	if fault != nil {
		f.report(fault)
	}
	return holds && fault == nil
}

var comparisons = map[string][]int{"=": {0}, "<>": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}

func (f *folder) holds(n *node) (bool, *Problem) {
	switch operator, operands := n.head(), n.rest(); {
	case !n.isList:
		text, fault := f.expand(n, nil)
		return text == "true", fault
	case comparisons[operator] != nil && len(operands) == 2:
		left, leftFault := f.expand(operands[0], nil)
		right, rightFault := f.expand(operands[1], nil)
		return slices.Contains(comparisons[operator], compareVersions(left, right)), cmp.Or(leftFault, rightFault)
	case operator == "not" && len(operands) == 1:
		holds, fault := f.holds(operands[0])
		return !holds, fault
	case operator == "and", operator == "or":
		for _, operand := range operands {
			if holds, fault := f.holds(operand); fault != nil || holds == (operator == "or") {
				return holds, fault
			}
		}
		return operator == "and", nil
	default:
		return false, n.problem("this condition is not translated")
	}
}

func compareVersions(a, b string) int {
	return slices.CompareFunc(strings.Split(a, "."), strings.Split(b, "."), func(a, b string) int {
		m, aErr := strconv.Atoi(a)
		if n, bErr := strconv.Atoi(b); aErr == nil && bErr == nil {
			return cmp.Compare(m, n)
		}
		return cmp.Compare(a, b)
	})
}

// environment returns the folder's flags after an env stanza.
func (f *folder) environment(env *node) []*node {
	i := slices.IndexFunc(env.rest(), func(n *node) bool { return n.head() == profile || n.head() == "_" })
	if i < 0 || env.rest()[i].field("flags") == nil {
		return f.flags
	}
	flags, fault := orderedSet(env.rest()[i].field("flags").rest(), f.flags, asItIs)
	if fault != nil {
		f.owner.report(fault)
	}
	return flags
}

var (
	// settings gives the attribute for each flag that has one.
	settings = map[string]string{"-w": "warnings", "-warn-error": "warn_error", "-alert": "alerts", "-open": "opens"}
	// idleFlags change nothing that a program which builds with them does here. Those in idleOptions take a value.
	idleFlags = strings.Fields(`-g -O2 -O3 -Oclassic -annot -bin-annot -keep-locs -keep-docs -no-keep-locs -short-paths -strict-sequence
		-strict-formats -safe-string -principal -linkall -unsafe -opaque -no-alias-deps -unbox-closures -thread -nodynlink -no-strict-sequence`)
	idleOptions = strings.Fields("-inline -color -error-style")
)

// setFlags turns the compiler's flags into attributes.
func (f *folder) setFlags(c *component) {
	flags := f.flags
	if written := c.field("flags"); written != nil {
		var fault *Problem
		flags, fault = orderedSet(written.rest(), f.flags, asItIs)
		c.fail(fault)
	}
	values := map[string][]string{}
	for ; len(flags) > 0; flags = flags[1:] {
		flag, value, joined := strings.Cut(flags[0].text, "=")
		if slices.Contains(idleFlags, flag) {
			continue
		}
		if settings[flag] == "" && !slices.Contains(idleOptions, flag) || !joined && len(flags) == 1 {
			f.report(flags[0].problem("the flag %s is not translated", flags[0].text))
			continue
		}
		if !joined {
			var fault *Problem
			flags = flags[1:]
			value, fault = f.expand(flags[0], nil)
			c.fail(fault)
		}
		values[settings[flag]] = append(values[settings[flag]], value)
	}
	c.opens = values["opens"]
	if f.vendored {
		values = map[string][]string{"warnings": {"-a"}, "alerts": {"-all"}}
	}
	for _, attr := range []string{"warnings", "warn_error", "alerts"} {
		c.attrs[attr] = strings.Join(values[attr], " ")
	}
}
