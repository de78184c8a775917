package generate

import (
	"fmt"
	"slices"
	"strings"
)

// typ is a type. A generator makes each once, so == compares them.
type typ struct {
	// form is a base type's or a type constructor's name, or "fun", "tuple", "variant" or "record".
	// A "ghost" is written as its argument, and its values are passed around but never looked at.
	form string
	text string
	args []*typ
	// members are a variant's constructors, the first of which is not recursive, or a record's fields.
	members []member
	// printer is the function that shows a declared type, and fromInt one that makes a natural.
	printer, fromInt string
	// opaque is set if a value may contain a function, a lazy value or a ghost.
	opaque bool
}

type member struct {
	name    string
	args    []*typ
	mutable bool
}

var simplestLiterals = map[string]string{
	"int": "0", "bool": "false", "char": "'a'", "unit": "()", "float": "0.", "string": `""`, "int32": "0l", "int64": "0L",
	"list": "[]", "option": "None", "array": "[||]", "bytes": "empty",
}

// apply returns the type of that form and arguments.
func (g *generator) apply(form string, args ...*typ) *typ {
	texts := mapped(args, func(t *typ) string { return t.text })
	text := strings.Join(append(texts, form), " ")
	switch form {
	case "fun":
		text = "(" + strings.Join(texts, " -> ") + ")"
	case "tuple":
		text = "(" + strings.Join(texts, " * ") + ")"
	case "ghost":
		text = texts[0]
	}
	key := strings.Join(append(mapped(args, func(t *typ) string { return fmt.Sprintf("%p", t) }), form), " ")
	if g.types[key] == nil {
		t := &typ{form: form, text: text, args: args, opaque: form == "fun" || form == "lazy_t" || form == "ghost"}
		t.contain(args)
		g.types[key] = t
	}
	return g.types[key]
}

func (t *typ) contain(parts []*typ) {
	t.opaque = t.opaque || slices.ContainsFunc(parts, func(part *typ) bool { return part.opaque })
}

// plain reports whether t may be compared and stored: its values run no code, and are what they seem.
func (t *typ) plain() bool { return !t.opaque }

func (g *generator) function(params []*typ, result *typ) *typ {
	for _, param := range slices.Backward(params) {
		result = g.apply("fun", param, result)
	}
	return result
}

func mapped[A, B any](from []A, f func(A) B) []B {
	to := make([]B, len(from))
	for i, a := range from {
		to[i] = f(a)
	}
	return to
}

func several[T any](n int, f func() T) []T {
	return mapped(make([]struct{}, n), func(struct{}) T { return f() })
}

// anyType picks a type with at most depth constructors nested, beyond those met before.
func (g *generator) anyType(depth int) *typ {
	switch choice := g.IntN(20); {
	case choice < 3 && len(g.declared) > 0:
		return pick(g, g.declared)
	case choice < 7 && len(g.recent) > 0 && depth > 0:
		return pick(g, g.recent)
	case choice < 13 || depth == 0:
		return g.baseType()
	}
	var t *typ
	inner := func() *typ { return g.anyType(depth - 1) }
	switch form := pick(g, g.forms); form {
	case "fun":
		t = g.function(several(1+g.IntN(3), inner), inner())
	case "tuple":
		t = g.apply(form, several(2+g.IntN(3)/2, inner)...)
	case "ref", "array":
		t = g.apply(form, g.plainType(depth-1))
	default:
		t = g.apply(form, inner())
	}
	if len(t.text) < 40 {
		g.recent = append(g.recent, t)
	}
	return t
}

func (g *generator) baseType() *typ {
	if base := pick(g, g.bases); base != "nat" {
		return g.apply(base)
	}
	return g.natural
}

func (g *generator) plainType(depth int) *typ {
	for {
		if t := g.anyType(depth); t.plain() {
			return t
		}
	}
}

// simplest returns the text of a small value.
func (t *typ) simplest() string {
	list := func(types []*typ) string { return "(" + strings.Join(mapped(types, (*typ).simplest), ", ") + ")" }
	switch t.form {
	case "fun":
		return "(fun _ -> " + t.args[1].simplest() + ")"
	case "tuple", "ghost":
		return list(t.args)
	case "ref", "lazy_t":
		return "(" + strings.TrimSuffix(t.form, "_t") + " " + t.args[0].simplest() + ")"
	case "variant":
		if first := t.members[0]; len(first.args) > 0 {
			return "(" + first.name + " " + list(first.args) + ")"
		}
		return t.members[0].name
	case "record":
		return "{" + strings.Join(mapped(t.members, func(m member) string { return m.name + " = " + m.args[0].simplest() }), "; ") + "}"
	default:
		return simplestLiterals[t.form]
	}
}

// show returns the text of a function that prints a value. It shows a function by a call.
func (t *typ) show() string {
	args := strings.Join(mapped(t.args, (*typ).show), " ")
	switch {
	case t.printer != "":
		return t.printer
	case t.form == "ghost":
		return "ignore"
	case t.form == "fun":
		return "(show_call " + t.args[0].simplest() + " " + t.args[1].show() + ")"
	case t.form == "tuple":
		return fmt.Sprintf("(show_tuple%d %s)", len(t.args), args)
	case args == "":
		return "show_" + t.form
	default:
		return "(show_" + t.form + " " + args + ")"
	}
}

// declare makes a variant or a record, and the item that declares it and its printer.
func (g *generator) declare() *node {
	t := &typ{form: "variant", text: g.fresh("t"), printer: g.fresh("show")}
	construct := "variants"
	switch g.IntN(8) {
	case 0:
		return g.declareNatural()
	case 1:
		t.form, construct = "record", "float records"
		t.members = g.fields(func() *typ { return g.apply("float") })
	case 2, 3:
		t.form, construct = "record", "records"
		t.members = g.fields(func() *typ { return g.anyType(1) })
	default:
		t.members = g.constructors(t)
	}
	for _, m := range t.members {
		t.contain(m.args)
	}
	g.declared = append(g.declared, t)
	return join(nil, t.declaration()).using(construct)
}

func (g *generator) fields(fieldType func() *typ) []member {
	return several(1+g.IntN(4), func() member {
		t := fieldType()
		// A record of floats would unbox a ghost.
		for t.form == "ghost" {
			t = t.args[0]
		}
		return member{g.fresh("l"), []*typ{t}, t.plain() && g.oneIn(2)}
	})
}

func (g *generator) constructors(t *typ) []member {
	members := make([]member, 1+g.IntN(4)+g.IntN(4))
	for i := range members {
		members[i] = member{name: g.fresh("C"), args: several(max(g.IntN(5)-1, 0), func() *typ {
			if i > 0 && g.oneIn(3) {
				return t
			}
			return g.anyType(1)
		})}
	}
	return members
}

func (t *typ) declaration() string {
	var members, arms []string
	for i, m := range t.members {
		var names, shown []string
		for k, arg := range m.args {
			names = append(names, fmt.Sprint("x", k))
			shown = append(shown, fmt.Sprint("; ", arg.show(), " x", k))
		}
		text := binder + m.name
		pattern := m.name
		switch types := strings.Join(mapped(m.args, func(t *typ) string { return t.text }), " * "); {
		case t.form == "record":
			if m.mutable {
				text = "mutable " + text
			}
			members, arms = append(members, text+" : "+types), append(arms, m.args[0].show()+" r."+m.name)
			continue
		case len(m.args) > 0:
			text, pattern = text+" of "+types, pattern+" ("+strings.Join(names, ", ")+")"
		}
		members, arms = append(members, text), append(arms, fmt.Sprint(pattern, " -> trace ", i, strings.Join(shown, "")))
	}
	head := "type " + binder + t.text + " = "
	if t.form == "record" {
		return head + "{" + strings.Join(members, "; ") + "}\nlet " + binder + t.printer + " r = " + strings.Join(arms, "; ")
	}
	return head + strings.Join(members, " | ") + "\nlet rec " + binder + t.printer + " = function " + strings.Join(arms, " | ")
}
