package generate

import (
	"regexp"
	"slices"
	"strings"
)

// template is a way to write an expression or an item.
//
// In its text, $x is a fresh name, and «T | x=U | $f 1=V» is any expression of
// type T, which may use $x at type U and "$f 1" at type V. Types are in postfix:
// "int a list fun" is int -> a list. The variables a, b and c stand for any
// types, p and q for plain ones, u for the natural, m for a float or a boxed
// integer, and n for int32 or int64, whose module is @N.
type template struct {
	weight     int
	constructs []string
	// result is an expression's type; for an item, the bindings that it adds.
	result string
	// words are those of result.
	words []string
	text  string
}

func rule(weight int, constructs, result, text string) template {
	return template{weight, strings.Split(constructs, ", "), result, strings.Fields(result), text}
}

// instance is a template's choice of types and names.
type instance struct {
	*generator
	variables map[string]*typ
	chosen    map[string]string
	// again fills the hole «again».
	again func(scope) *node
}

func (g *generator) newInstance() *instance {
	return &instance{generator: g, variables: map[string]*typ{}, chosen: map[string]string{}}
}

func arity(word string) int {
	switch word {
	case "fun", "tuple":
		return 2
	case "list", "option", "array", "ref", "lazy_t", "ghost":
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
		return rest, in.admits(word, t) && (known == nil || known == t)
	}
	ok = word == t.form && arity(word) == len(t.args)
	for i := len(t.args) - 1; ok && i >= 0; i-- {
		rest, ok = in.match(rest, t.args[i])
	}
	return rest, ok
}

func (in *instance) admits(variable string, t *typ) bool {
	switch variable {
	case "m":
		return ofForm("float", "int32", "int64")(t)
	case "n":
		return ofForm("int32", "int64")(t)
	case "p", "q":
		return t.plain()
	case "u":
		return t == in.natural
	default:
		return true
	}
}

func (in *instance) variable(name string) *typ {
	switch {
	case in.variables[name] != nil:
	case name == "n":
		in.variables[name] = in.apply(in.oneOf("int32", "int64"))
	case name == "m":
		in.variables[name] = in.apply(in.oneOf("float", "float", "int32", "int64"))
	case name == "u":
		in.variables[name] = in.natural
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

var placeholder = regexp.MustCompile(`\$[A-Za-z]+|@\w+|#[0-9]+`)

// expand replaces names, and #9 by a number below 9. It replaces @a by the type
// a, @show_a by its printer, @square_m by a function that computes with an m,
// @O and @S by the natural's constructors, and @cast by the program's cast.
func (in *instance) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(word string) string {
		switch {
		case word == "@N":
			return "I" + in.variable("n").text[1:]
		case word == "@cast":
			return in.Cast
		case word == "@O" || word == "@S":
			return in.natural.members[strings.Index("OS", word[1:])].name
		case strings.HasPrefix(word, "@show_"):
			return in.variable(word[len(word)-1:]).show()
		case word == "@square_m":
			return "square_" + in.variable("m").form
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
		n.add(in.hole(strings.TrimSpace(fields[0]), in.extend(s, fields[1:]), share), in.expand(after))
	}
	return n
}

func (in *instance) hole(postfix string, s scope, size int) *node {
	switch postfix {
	case "again":
		return in.again(s)
	case "delay":
		template, delay := in.choose(delays, nil)
		return delay.fill(template, in.apply("unit"), nil, 0)
	default:
		return in.expression(in.typ(postfix), s, size)
	}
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
		_, ok := trial.match(candidate.words, t)
		return ok
	}
	for _, candidate := range templates {
		weight := candidate.weight
		if slices.Contains(g.favoured, candidate.constructs[0]) {
			weight *= 4
		}
		if !slices.ContainsFunc(candidate.constructs, g.lacks) && matches(candidate) {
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
