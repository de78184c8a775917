package generate

import (
	"regexp"
	"strings"
)

// template is a way to write an expression or an item.
//
// In its text, $x is a fresh name, and «T | x=U | $f 1=V» is any expression of
// type T, which may use $x at type U and "$f 1" at type V. Types are in postfix:
// "int a list fun" is int -> a list. The variables a, b and c stand for any
// types, p and q for plain ones, and n for int32 or int64, whose module is @N.
type template struct {
	weight     int
	constructs []string
	// result is an expression's type; for an item, the bindings that it adds.
	result string
	text   string
}

func rule(weight int, constructs, result, text string) template {
	return template{weight, strings.Split(constructs, ", "), result, text}
}

// instance is a template's choice of types and names.
type instance struct {
	*generator
	variables map[string]*typ
	chosen    map[string]string
}

func (g *generator) newInstance() *instance {
	return &instance{g, map[string]*typ{}, map[string]string{}}
}

func arity(word string) int {
	switch word {
	case "fun", "tuple":
		return 2
	case "list", "option", "array", "ref", "lazy_t":
		return 1
	default:
		return 0
	}
}

// match makes the type that ends words equal to t, and returns the words before it.
func (in *instance) match(words []string, t *typ) (rest []string, ok bool) {
	word, rest := words[len(words)-1], words[:len(words)-1]
	if len(word) == 1 {
		known := in.variables[word]
		in.variables[word] = t
		allowed := word < "n" || word == "n" && (t.form == "int32" || t.form == "int64") || word > "n" && t.plain()
		return rest, allowed && (known == nil || known == t)
	}
	ok = word == t.form && arity(word) == len(t.args)
	for i := len(t.args) - 1; ok && i >= 0; i-- {
		rest, ok = in.match(rest, t.args[i])
	}
	return rest, ok
}

func (in *instance) variable(name string) *typ {
	switch {
	case in.variables[name] != nil:
	case name == "n":
		in.variables[name] = in.apply(in.oneOf("int32", "int64"))
	case name > "n":
		in.variables[name] = in.plainType(2)
	default:
		in.variables[name] = in.anyType(2)
	}
	return in.variables[name]
}

func (in *instance) typ(postfix string) *typ {
	var stack []*typ
	for word := range strings.FieldsSeq(postfix) {
		if len(word) == 1 {
			stack = append(stack, in.variable(word))
			continue
		}
		rest := len(stack) - arity(word)
		stack = append(stack[:rest:rest], in.apply(word, stack[rest:]...))
	}
	return stack[0]
}

var placeholder = regexp.MustCompile(`\$[A-Za-z]+|@[Nabcpq]\b|#[0-9]+`)

// expand replaces names, @a by the type a, and #9 by a number below 9.
func (in *instance) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(word string) string {
		switch {
		case word == "@N":
			return "I" + in.variable("n").text[1:]
		case word[0] == '@':
			return in.variable(word[1:]).text
		case word[0] == '#':
			return in.below(word[1:])
		case in.chosen[word] != "":
			return in.chosen[word]
		}
		in.chosen[word] = in.fresh(word[1:])
		return binder + in.chosen[word]
	})
}

// extend adds bindings of the form "x=T" or "text=T" to a scope.
func (in *instance) extend(s scope, bindings []string) scope {
	for _, b := range bindings {
		text, postfix, _ := strings.Cut(strings.TrimSpace(b), "=")
		if !strings.Contains(text, "$") {
			text = "$" + text
		}
		s = s.with(in.expand(text), in.typ(postfix))
	}
	return s
}

// fill writes a template out, sharing size among its holes.
func (in *instance) fill(t template, result *typ, s scope, size int) *node {
	pieces := strings.Split(t.text, "«")
	n := join(result, in.expand(pieces[0])).using(t.constructs...)
	for i, share := range in.split(size, len(pieces)-1) {
		hole, after, _ := strings.Cut(pieces[1+i], "»")
		fields := strings.Split(hole, "|")
		n.add(in.expression(in.typ(fields[0]), in.extend(s, fields[1:]), share), in.expand(after))
	}
	return n
}

// split shares size-1 at random among n parts.
func (g *generator) split(size, n int) []int {
	shares := several(n, func() int { return 1 + g.IntN(4) })
	total := 0
	for _, share := range shares {
		total += share
	}
	return mapped(shares, func(share int) int { return (size - 1) * share / total })
}

// choose picks by weight one of the templates that can give the type t, or any if t is nil.
func (g *generator) choose(templates []template, t *typ) (template, *instance) {
	var chosen template
	total, trial := 0, g.newInstance()
	matches := func(candidate template) bool {
		clear(trial.variables)
		if t == nil {
			return true
		}
		_, ok := trial.match(strings.Fields(candidate.result), t)
		return ok
	}
	for _, candidate := range templates {
		weight := candidate.weight
		if g.favoured[candidate.constructs[0]] {
			weight *= 4
		}
		if matches(candidate) {
			if total += weight; g.IntN(total) < weight {
				chosen = candidate
			}
		}
	}
	matches(chosen)
	return chosen, trial
}

// operators makes a template for each operator, put for OP in text.
func operators(weight int, constructs, result, text string, ops ...string) []template {
	return mapped(ops, func(op string) template { return rule(weight, constructs, result, strings.ReplaceAll(text, "OP", op)) })
}
