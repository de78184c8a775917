package generate

import (
	"slices"
	"strconv"
	"strings"
)

// This file writes code in which a branch tells the compiler something about
// other variables: those that were derived from its subject, or that it came from.

// variable picks a name whose type passes a test. Newer ones are likelier.
func (g *generator) variable(s scope, wanted func(*typ) bool) (found binding, ok bool) {
	for _, b := range slices.Backward(s) {
		if wanted(b.typ) && !strings.Contains(b.text, " ") {
			if found, ok = b, true; g.oneIn(2) {
				break
			}
		}
	}
	return found, ok
}

func ofForm(forms ...string) func(*typ) bool {
	return func(t *typ) bool { return slices.Contains(forms, t.form) }
}

// small is mostly the program's own constant, so that its tests are about the same value.
func (g *generator) small() string { return g.oneOf(g.constant, g.constant, g.below("5")) }

func (g *generator) relation() string {
	return g.oneOf(" = ", " = ", " = ", " <> ", " <> ", " < ", " <= ", " > ", " >= ")
}

// peer gives something to compare the variable b with.
func (g *generator) peer(b binding, s scope) string {
	if other, _ := g.variable(s, func(t *typ) bool { return t == b.typ }); other != b || g.oneIn(6) {
		return other.text
	}
	if b.typ.form == "int" {
		return g.small()
	}
	return g.introduce(b.typ, nil, -1).String()
}

// eitherWay puts two operands in either order around an operator.
func (g *generator) eitherWay(start, a, operator, b string) string {
	if g.oneIn(4) {
		a, b = b, a
	}
	return "(" + start + a + operator + b + ")"
}

// measure writes an int that is a pure function of the variables in s.
func (g *generator) measure(s scope, depth int) string {
	b, ok := g.variable(s, (*typ).plain)
	switch choice := g.IntN(10); {
	case !ok:
		return g.small()
	case choice < 2 && depth > 0 && g.Cast != "":
		return "(" + g.Cast + " " + g.test(s, depth-1) + " : int)"
	case choice < 3 && depth > 0:
		return "(if " + g.test(s, depth-1) + " then " + g.oneOf("1 else 0", "0 else 1", g.small()+" else "+g.small()) + ")"
	case choice < 7 || b.typ.form != "int":
		return g.eitherWay("compare ", b.text, " ", g.peer(b, s))
	default:
		return g.eitherWay("", b.text, g.oneOf(" + ", " - ", " - ", " * ", " land ", " lor ", " lxor "), g.peer(b, s))
	}
}

// test writes a bool that is a pure function of the variables in s.
func (g *generator) test(s scope, depth int) string {
	b, ok := g.variable(s, (*typ).plain)
	switch choice := g.IntN(16); {
	case !ok:
		return g.literal("bool")
	case depth <= 0:
	case choice < 3:
		return "(not " + g.test(s, depth-1) + ")"
	case choice < 6 && b.typ.form == "bool", choice < 4:
		return g.eitherWay("", g.test(s, depth-1), g.oneOf(" = ", " = ", " <> ", " == ", " != ", " < "), g.literal("bool"))
	case choice < 7:
		return g.eitherWay("", g.measure(s, depth-1), g.relation(), g.oneOf("0", "0", "0", "1", "(-1)"))
	case choice < 8:
		return "(" + g.test(s, depth-1) + g.oneOf(" && ", " || ", " = ") + g.test(s, depth-1) + ")"
	}
	switch constants := b.typ.constants(); {
	case b.typ.form == "bool":
		return g.oneOf(b.text, "(not "+b.text+")", "(not "+b.text+")")
	case b.typ.form == "int" && g.oneIn(2):
		return g.eitherWay("", b.text, g.relation(), "0")
	case len(constants) > 0 && g.oneIn(2):
		return g.eitherWay("", b.text, g.oneOf(" == ", " != "), pick(g, constants))
	default:
		return g.eitherWay("", b.text, g.relation(), g.peer(b, s))
	}
}

// constants lists the constructors with no argument, for which OCaml defines ==.
func (t *typ) constants() (names []string) {
	for _, m := range t.cases() {
		if len(m.args) == 0 {
			names = append(names, m.name)
		}
	}
	return names
}

// derived makes a leaf of type t from a variable of another type, so that it is no constant; or returns nil.
func (g *generator) derived(t *typ, s scope) *node {
	n, ok := g.variable(s, ofForm("int"))
	switch {
	case t.form == "bool":
		return join(t, g.test(s, g.IntN(3)))
	case t.form == "int":
		return join(t, g.measure(s, 1))
	case !ok:
		return nil
	case t.form == "float":
		return join(t, "(float_of_int "+n.text+")")
	case t.form == "int32" || t.form == "int64":
		return join(t, "(I"+t.form[1:]+".of_int "+n.text+")")
	case t == g.natural:
		return join(t, "("+t.fromInt+" "+n.text+")")
	case len(t.cases()) > 1:
		return join(t, "(if "+g.test(scope{n}, 0)+" then ", g.introduce(t, s, -1), " else ", g.introduce(t, s, -1), ")")
	default:
		return nil
	}
}

// subjectType picks a type on which one can branch.
func (g *generator) subjectType() *typ {
	switch t, choice := g.anyType(1), g.IntN(10); {
	case choice < 6 && len(t.cases()) > 1:
		return t
	case choice < 1:
		return g.apply("option", t)
	case choice < 6:
		return g.apply("int")
	default:
		return g.apply("bool")
	}
}

// greatestCase bounds the ints for which a branch has arms.
const greatestCase = 4

// branch tests the variable b. It calls arm with the scope of each arm. If
// isBit is set, b is an int that is 0 or 1 there, or else outside 0 to greatestCase.
func (g *generator) branch(t *typ, b binding, s scope, arm func(s scope, isBit bool) *node) *node {
	if b.typ.form == "bool" || b.typ.form == "int" && g.oneIn(5) {
		return join(t, "(if "+g.oneOf(g.test(scope{b}, 0), g.test(scope{b}, 1))+" then ", arm(s, false), " else ", arm(s, false), ")")
	}
	n, isBit := join(t, "(match "+b.text+" with"), b.typ.form == "int"
	if isBit {
		skip := g.oneOf("01", "01", "01", "01", "01", "04", "34", "2", "124", "023")
		for k := range greatestCase + 1 {
			if key := strconv.Itoa(k); !strings.Contains(skip, key) {
				n.add(" | "+key+" -> ", arm(s, false))
			}
		}
		isBit = skip == "01"
	}
	cases := b.typ.cases()
	for _, i := range g.Perm(len(cases))[:min(len(cases), 1+g.IntN(3))] {
		inner := s
		n.add(" | ", g.constructorPattern(cases[i], &inner), " -> ", arm(inner, false))
	}
	return n.add(" | _ -> ", arm(s, isBit), ")")
}

// knowing derives variables from a subject, branches on one of them all, and shows the others in the arms.
//
//	let x = e in let y = compare x 3 in match x with 3 -> show (y = 0); … | _ -> …
func (g *generator) knowing(t *typ, s scope, size int) *node {
	subject := binding{g.fresh("x"), g.subjectType()}
	n, related := join(t, "(let "+binder+subject.text+" = ", g.unknown(subject.typ, s, size/4), " in "), scope{subject}
	for range 1 + g.IntN(2) {
		y, form, text := g.fresh("y"), "bool", g.test(related, g.IntN(3)/2)
		if subject.typ.form != "bool" && !g.oneIn(3) {
			form, text = "int", g.measure(related, g.IntN(2))
		}
		n.add("let " + binder + y + " = " + text + " in ")
		related = related.with(y, g.apply(form))
	}
	if g.oneIn(4) {
		subject = pick(g, related)
	}
	return n.add(g.branch(t, subject, slices.Concat(s, related), func(s scope, _ bool) *node {
		arm := join(t, "(")
		for _, b := range related[1:] {
			shown := g.oneOf("show_bool "+g.test(scope{b}, 1), "show_bool "+g.test(scope{b}, 1), "show_bool "+g.test(related, 2), "trace "+g.measure(related, 1))
			arm.add(join(nil, shown+"; ").droppable())
		}
		return arm.add(g.expression(t, s, size/5), ")")
	}), ")").using("facts from branches")
}

// unknown makes an expression whose value the compiler seldom knows.
func (g *generator) unknown(t *typ, s scope, size int) *node {
	if b, ok := g.variable(s, ofForm("int")); ok && t.form == "int" && !g.oneIn(3) {
		return join(t, b.text)
	} else if n := g.derived(t, s); ok && n != nil && !g.oneIn(3) {
		return n
	}
	return join(t, "(Sys.opaque_identity ", g.expression(t, s, size), ")")
}

// cascade makes branches of which each gives the subject of the next. Its ints stay from 0 to greatestCase.
//
//	let x = if c then 2 else n in let y = match x with 2 -> true | _ -> false in if y then … x … else …
func (g *generator) cascade(t *typ, s scope, size int) *node {
	n, stages := join(t, "("), scope{}
	// Numbers and then a decision is the commonest order in real code.
	usual, count := !g.oneIn(3), pick(g, []int{1, 2, 2, 2, 3})
	for i := range count {
		next := binding{g.fresh("x"), g.subjectType()}
		if usual && i < count-1 {
			next.typ = g.apply("int")
		} else if usual {
			next.typ = g.apply("bool")
		}
		leaf := func(s scope, isBit bool) *node { return g.outcome(next.typ, s, stages, isBit) }
		if n.add("let " + binder + next.text + " : " + next.typ.text + " = "); i == 0 {
			n.add("if ", g.unknown(g.apply("bool"), s, 1), " then ", leaf(s, false), " else ", leaf(s, false), " in\n  ")
		} else {
			n.add(g.branch(nil, stages[i-1], s, leaf), " in\n  ")
		}
		stages = stages.with(next.text, next.typ)
	}
	return n.add(g.branch(t, stages[len(stages)-1], s, func(s scope, _ bool) *node {
		arm := join(t, "(")
		for range g.IntN(3) {
			b := pick(g, stages[:max(len(stages)-1, 1)])
			arm.add(join(nil, b.typ.show()+" "+b.text+"; ").droppable())
		}
		if g.oneIn(4) {
			s = slices.Concat(s, stages)
		}
		return arm.add(g.expression(t, s, size/4), ")")
	}), ")").using("matches of matches")
}

// outcome makes what one arm of a cascade gives. It has no type, since shrinking could take an int out of its range.
func (g *generator) outcome(t *typ, s, stages scope, isBit bool) *node {
	earlier, ok := g.variable(stages, func(other *typ) bool { return other == t })
	switch choice := g.IntN(20); {
	case isBit && t.form == "bool" && g.Cast != "" && choice < 15:
		return join(nil, "("+g.Cast+" "+stages[len(stages)-1].text+")").using("casts")
	case choice < 5 && ok:
		return join(nil, earlier.text)
	case choice == 5:
		return join(nil, "raise Stop")
	case choice < 13 && t.form == "int":
		return join(nil, "(", g.unknown(t, s, 1), " land 3)")
	case t.form == "int":
		return join(nil, strconv.Itoa(g.IntN(greatestCase+1)))
	case choice < 10:
		return g.expression(t, s, 2)
	default:
		return g.introduce(t, s, 0)
	}
}
