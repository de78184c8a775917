package term

import (
	"bufio"
	"io"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
)

// Print writes u, which must have passed its checker, for people to read. A de
// Bruijn index n prints as "n!", after the variable's name if it has one.
func Print(w io.Writer, u *Unit) error {
	return (&printer{out: bufio.NewWriter(w), unit: u}).whole()
}

func (p *printer) whole() error {
	u := p.unit
	p.text("unit ", u.Name)
	for _, data := range u.Types {
		p.text("\n\ntype ", data.Name, " =")
		for _, c := range data.Constructors {
			p.text(" | ", c.Name, "/", strconv.Itoa(c.Arity))
		}
	}
	for _, d := range u.Defs {
		span := p.heading(Span{Def: d}, "def ", d.Name, d.Label, d.Exported)
		if d.Body != nil {
			p.text(" =")
			p.nested(d.Body)
		}
		p.close(span)
	}
	for _, f := range u.Funcs {
		p.function(f)
	}
	if u.Main != nil {
		span := p.heading(Span{Def: &Def{Name: "main", Body: u.Main}}, "", "main", "", false)
		p.text(" =")
		p.nested(u.Main)
		p.close(span)
	}
	p.text("\n")
	return p.out.Flush()
}

// maxIndent keeps the text of a deep term linear in its size.
const maxIndent = 40

type printer struct {
	out    *bufio.Writer
	unit   *Unit
	indent int
	scope  []*Var
	ids    map[*Var]int // nil for a nameless term

	describes bool
	written   int
	spans     []Span
}

func (p *printer) text(parts ...string) {
	for _, s := range parts {
		_, _ = p.out.WriteString(s) // Flush reports the error.
		p.written += len(s)
	}
}

func (p *printer) line(parts ...string) {
	p.text("\n", strings.Repeat("  ", min(p.indent, maxIndent)))
	p.text(parts...)
}

func (p *printer) heading(s Span, keyword, name, label string, exported bool) (span int) {
	p.text("\n\n")
	span = p.open(s)
	if exported {
		p.text("export ")
	}
	p.text(keyword, name)
	if label != "" && !naming.EndsIn(name, label) {
		p.text(" (* ", label, " *)")
	}
	return span
}

func (p *printer) function(f *Func) {
	p.ids = map[*Var]int{}
	defer p.close(p.heading(Span{Func: f}, "func ", f.Name, f.Label, f.Exported))
	p.binders(" (", f.Params[:f.Arity()], ")")
	if f.HasClosure {
		p.binders(" with ", f.Params[f.Arity():], "")
	}
	if len(f.Results) != 1 || f.Results[0] != prim.Value {
		p.text(" :")
		for _, kind := range f.Results {
			p.text(" ", kind.String())
		}
	}
	p.text(" =")
	p.nested(f.Body)
	p.ids = nil
}

func (p *printer) name(v *Var) string {
	if p.ids == nil {
		if v.Name == "" {
			return "_"
		}
		return v.Name
	}
	if p.ids[v] == 0 {
		p.ids[v] = len(p.ids) + 1
	}
	return v.Name + "%" + strconv.Itoa(p.ids[v])
}

func (p *printer) binders(before string, vars []*Var, after string) {
	p.variables(before, vars, Bound, after)
}

func (p *printer) variables(before string, vars []*Var, role Role, after string) {
	p.text(before)
	for i, v := range vars {
		if i > 0 {
			p.text(", ")
		}
		if v.Mutable {
			p.text("mutable ")
		}
		p.mention(v, role, p.name(v))
		if v.Kind != prim.Value {
			p.text(":", v.Kind.String())
		}
	}
	p.text(after)
}

func (p *printer) mention(v *Var, role Role, text string) {
	span := p.open(Span{Var: v, Role: role})
	p.text(text)
	p.close(span)
}

func (p *printer) variable(t *Term) {
	if t.Var != nil {
		p.mention(t.Var, Used, p.name(t.Var))
		return
	}
	index := strconv.Itoa(t.Index()) + "!"
	if t.Index() < 0 || t.Index() >= len(p.scope) {
		p.text(index)
	} else if v := p.scope[len(p.scope)-1-t.Index()]; v.Name == "" {
		p.mention(v, Used, index)
	} else {
		p.mention(v, Used, v.Name+"@"+index)
	}
}

// spansLines reports whether t's own form takes several lines.
func spansLines(t *Term) bool {
	switch t.Op {
	case Let, LetRec, If, Match, Switch, Join, Loop, Try:
		return true
	}
	return false
}

// nested prints t after a keyword: on the same line if it can.
func (p *printer) nested(t *Term) {
	if !spansLines(t) {
		p.text(" ")
		p.term(t)
		return
	}
	p.indent++
	p.line()
	p.term(t)
	p.indent--
}

func (p *printer) operands(args []*Term) {
	p.text("(")
	p.indent++
	for i, arg := range args {
		if i > 0 {
			p.text(", ")
		}
		if spansLines(arg) {
			p.line()
		}
		p.term(arg)
	}
	p.indent--
	p.text(")")
}

func (p *printer) term(t *Term) {
	depth, span := len(p.scope), p.open(Span{Term: t})
	if spansLines(t) || t.Op == Fun {
		p.compound(t)
	} else {
		p.simple(t)
		p.roots(t)
	}
	p.scope = p.scope[:depth]
	p.close(span)
}

func (p *printer) roots(t *Term) {
	if len(t.Roots) > 0 {
		p.variables(" roots[", t.Roots, Rooted, "]")
	}
}

func (p *printer) simple(t *Term) {
	args := t.Args
	if t.Mutable {
		p.text("mutable ")
	}
	switch t.Op {
	case Ref:
		p.variable(t)
	case Const:
		p.text(t.Const.String())
	case Global:
		p.text(t.Sym)
	case Assign:
		p.variable(t)
		p.text(" <- ")
	case Prim:
		p.text(t.Prim.String())
		if t.Prim.Info().Imm != prim.NoImm {
			p.text("[", strconv.Itoa(t.Imm()), "]")
		}
		if t.Sym != "" {
			p.text(" ", strconv.Quote(t.Sym), " ")
		}
	case Construct:
		p.text(p.unit.Types[t.Type].Constructors[t.Constructor()].Name)
	case Block, Jump:
		p.text(t.Op.String(), "[", strconv.Itoa(t.n), "]")
	case Init, Closure, Call, SetGlobal:
		p.text(t.Op.String(), " ", t.Sym)
	default:
		p.text(t.Op.String())
	}
	if len(args) > 0 || t.Op == Prim || t.Op == Call {
		p.operands(args)
	}
}

func (p *printer) compound(t *Term) {
	enter := func() { p.scope = append(p.scope, t.Vars...) }
	switch t.Op {
	case Fun:
		p.binders("fun"+inliningMarks[t.Inlining]+" ", t.Vars, " ->")
		enter()
		p.nested(t.Last())
	case Let:
		if len(t.Vars) == 0 {
			p.text("do")
		} else {
			p.binders("let ", t.Vars, " =")
		}
		p.nested(t.Args[0])
		enter()
		p.line()
		p.term(t.Last())
	case LetRec:
		enter()
		for i, keyword := 0, "let rec "; i < len(t.Vars); i, keyword = i+1, "and " {
			p.binders(keyword, t.Vars[i:i+1], " =")
			p.nested(t.Args[i])
			if i == len(t.Vars)-1 {
				p.roots(t)
			}
			p.line()
		}
		p.term(t.Last())
	case If:
		p.text("if")
		p.nested(t.Args[0])
		p.line("then")
		p.nested(t.Args[1])
		p.line("else")
		p.nested(t.Args[2])
	case Match, Switch:
		p.text(t.Op.String())
		p.nested(t.Args[0])
		for i, arm := range t.Args[1:] {
			p.line("| ", p.key(t, i), " ->")
			p.nested(arm)
		}
	case Loop:
		p.binders("loop["+strconv.Itoa(t.Label())+"] (", t.Vars, ") = ")
		p.operands(t.Args[:len(t.Vars)])
		enter()
		p.nested(t.Last())
	default:
		p.text(t.Op.String())
		p.nested(t.Args[0])
		if t.Op == Join {
			p.line("at[", strconv.Itoa(t.Label()), "] ")
			p.binders("(", t.Vars, ") ->")
		} else {
			p.line()
			p.binders("with ", t.Vars, " ->")
		}
		enter()
		p.nested(t.Last())
	}
}

func (p *printer) key(t *Term, arm int) string {
	ints, tags := t.Cases.Ints, t.Cases.Tags
	switch {
	case arm < len(ints):
		return strconv.FormatInt(ints[arm], 10)
	case arm >= len(ints)+len(tags):
		return "_"
	case t.Op == Match:
		return p.unit.Types[t.Type].Constructors[tags[arm]].Name
	default:
		return "tag " + strconv.Itoa(tags[arm-len(ints)])
	}
}

var inliningMarks = [...]string{InlineAlways: "[always]", InlineNever: "[never]"}
