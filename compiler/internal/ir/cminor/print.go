package cminor

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// maxIndent keeps the text linear in the size of a deep tree.
const maxIndent = 40

// Print writes a unit that passes Check, as text that Parse reads back.
func Print(w io.Writer, u *Unit) error {
	return (&printer{out: bufio.NewWriter(w)}).unit(u)
}

// Describe gives the text that Print writes, and the place of each statement that has one, by the offset at which it starts.
func Describe(u *Unit) (string, map[int]Place) {
	var text strings.Builder
	p := &printer{out: bufio.NewWriter(&text), places: map[int]Place{}}
	_ = p.unit(u) // A Builder takes all.
	return text.String(), p.places
}

func (p *printer) unit(u *Unit) error {
	p.line("// unit ", symbolText(u.Name))
	for _, d := range u.Data {
		p.data(d)
	}
	for _, f := range u.Funcs {
		p.function(f)
	}
	return p.out.Flush()
}

// PrintFunc writes one function as Print does.
func PrintFunc(w io.Writer, f *Func) error {
	p := &printer{out: bufio.NewWriter(w)}
	p.function(f)
	return p.out.Flush()
}

type printer struct {
	out    *bufio.Writer
	depth  int
	fn     *Func
	labels map[Label]int
	// places is nil unless they are wanted.
	places  map[int]Place
	written int
}

func (p *printer) write(parts ...string) {
	for _, s := range parts {
		_, _ = p.out.WriteString(s) // Flush reports the first error.
		p.written += len(s)
	}
}

func (p *printer) begin(parts ...string) {
	p.write(strings.Repeat("  ", min(p.depth, maxIndent)))
	p.write(parts...)
}

func (p *printer) line(parts ...string) {
	p.begin(parts...)
	p.write("\n")
}

func symbolText(name string) string {
	if name != "" && isLetter(name[0]) && span(name, isSymbolPart) == len(name) {
		return "@" + name
	}
	return "@" + strconv.QuoteToASCII(name)
}

func offsetText(n int64) string {
	if n == 0 {
		return ""
	}
	return " + " + intText(n)
}

func intText(n int64) string { return strconv.FormatInt(n, 10) }

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (p *printer) data(d *Data) {
	p.write("\n", when(d.Exported, "export "), "data ", symbolText(d.Name), " in ", sectionNames[d.Section])
	if len(d.Header) > 0 {
		p.write(" header")
		p.items(d.Header)
	}
	p.items(d.Items)
	p.write("\n")
}

func (p *printer) items(items []Item) {
	const itemsOnOneLine = 6
	gap := " "
	if len(items) > itemsOnOneLine {
		gap = "\n  "
	}
	p.write(" {")
	for _, item := range items {
		p.write(gap, itemNames[item.Kind], " ")
		switch item.Kind {
		case AddressItem:
			p.write(symbolText(item.Text), offsetText(item.Int), ";")
		case BytesItem:
			p.write(strconv.QuoteToASCII(item.Text), ";")
		default:
			p.write(intText(item.Int), ";")
		}
	}
	p.write(gap[:1], "}")
}

// variable spells v as its name, a quote and its index.
func (p *printer) variable(v Var) string {
	name := p.fn.Vars[v].Name
	name = name[:span(name, isNamePart)]
	if name == "" || !isLetter(name[0]) {
		name = "v"
	}
	return name + "'" + strconv.Itoa(int(v))
}

func (p *printer) variables(vars []Var) string {
	names := make([]string, len(vars))
	for i, v := range vars {
		names[i] = p.variable(v)
	}
	return strings.Join(names, ", ")
}

func (p *printer) declarations(from, to int) string {
	var names []string
	for v := from; v < to; v++ {
		names = append(names, p.variable(Var(v))+when(p.fn.Vars[v].Type == Float, ": float"))
	}
	return strings.Join(names, ", ")
}

// label numbers the labels in their order of appearance.
func (p *printer) label(l Label) string {
	if p.labels[l] == 0 {
		p.labels[l] = len(p.labels) + 1
	}
	return "L" + strconv.Itoa(p.labels[l])
}

func (p *printer) function(f *Func) {
	const varsOnOneLine = 10
	p.fn, p.labels = f, map[Label]int{}
	p.write("\n", when(f.Exported, "export "), "func ", symbolText(f.Name), "(", p.declarations(0, f.Params), ")")
	for i, t := range f.Results {
		p.write(when(i == 0, ": "), when(i > 0, ", "), typeNames[t])
	}
	p.write(when(f.StackBytes > 0, " stack "+strconv.Itoa(f.StackBytes)), " {\n")
	for v := f.Params; v < len(f.Vars); v += varsOnOneLine {
		p.line("  var ", p.declarations(v, min(v+varsOnOneLine, len(f.Vars))), ";")
	}
	p.body(f.Body)
	p.write("\n")
}

// body writes statements and the brace that closes them.
func (p *printer) body(stmts []Stmt) {
	p.depth++
	for _, s := range stmts {
		if place, known := p.fn.Places[s]; known && p.places != nil {
			p.places[p.written] = place
		}
		p.begin()
		p.stmt(s)
		p.write("\n")
	}
	p.depth--
	p.begin("}")
}

func (p *printer) simple(prefix string, values ...*Expr) {
	p.write(prefix)
	p.list(values)
	p.write(";")
}

func (p *printer) stmt(s Stmt) {
	switch s := s.(type) {
	case *Assign:
		p.simple(p.variable(s.Var)+" = ", s.Value)
	case *SetShared:
		p.simple(registerNames[s.Register]+" = ", s.Value)
	case *Store:
		p.access(s.Chunk, s.Address)
		p.simple(" = ", s.Value)
	case *Call:
		p.write(when(len(s.Results) > 0, p.variables(s.Results)+" = "))
		p.call(s.Target, s.Args)
		p.write(when(len(s.Roots) > 0, " roots("+p.variables(s.Roots)+")"), when(s.Rare, " rare"), ";")
	case *TailCall:
		p.write("tail ")
		p.call(s.Target, s.Args)
		p.write(";")
	case *Return:
		p.simple("return"+when(len(s.Values) > 0, " "), s.Values...)
	case *Raise:
		p.simple("raise ", s.Value)
	case *Exit:
		p.write("exit ", p.label(s.Label), ";")
	default:
		p.compound(s)
	}
}

func (p *printer) compound(s Stmt) {
	switch s := s.(type) {
	case *Try:
		p.write("try {\n")
		p.body(s.Body)
		p.write(" catch ", p.variable(s.Var), " {\n")
		p.body(s.Handler)
	case *If:
		p.write("if ", when(s.Unlikely, "unlikely "))
		p.expr(s.Condition, 0)
		p.write(" {\n")
		p.body(s.Then)
		if len(s.Else) > 0 {
			p.write(" else {\n")
			p.body(s.Else)
		}
	case *Switch:
		p.write("switch ")
		p.expr(s.Value, 0)
		p.write(" {\n")
		for _, c := range s.Cases {
			p.line("  ", intText(c.Low), when(c.High != c.Low, " to "+intText(c.High)), ": ", p.label(c.Label), ";")
		}
		if s.Default != NoLabel {
			p.line("  default: ", p.label(s.Default), ";")
		}
		p.begin("}")
	case *Block:
		p.write("block ", p.label(s.Label), " {\n")
		p.body(s.Body)
	case *Loop:
		p.write("loop ", p.label(s.Label), " {\n")
		p.body(s.Body)
	}
}

func (p *printer) call(target *Expr, args []*Expr) {
	direct := target.Op == Symbol && target.Int == 0
	p.write(when(!direct, "("))
	p.expr(target, 0)
	p.write(when(!direct, ")"), "(")
	p.list(args)
	p.write(")")
}

func (p *printer) access(c Chunk, address *Expr) {
	p.write(chunkNames[c], "[")
	p.expr(address, 0)
	p.write("]")
}

func (p *printer) list(exprs []*Expr) {
	for i, e := range exprs {
		p.write(when(i > 0, ", "))
		p.expr(e, 0)
	}
}

// expr writes e, in parentheses unless its precedence is above level.
func (p *printer) expr(e *Expr, level int) {
	switch e.Op {
	case Local:
		p.write(p.variable(e.Var))
	case IntConst:
		p.write(intText(e.Int))
	case FloatConst:
		p.write(floatText(e.Int))
	case Symbol, StackData:
		base := "%stack"
		if e.Op == Symbol {
			base = symbolText(e.Sym)
		}
		wrap := e.Int != 0 && level >= sumLevel
		p.write(when(wrap, "("), base, offsetText(e.Int), when(wrap, ")"))
	case Shared:
		p.write(registerNames[e.Register])
	case Load:
		p.access(e.Chunk, e.Args[0])
	case ReturnAddress, CallerStack, HandlerStack:
		p.write(stackNames[e.Op])
	default:
		p.operation(e, level)
	}
}

func (p *printer) operation(e *Expr, level int) {
	o := operators[e.Op]
	if o.level == 0 {
		p.write(o.text, "(")
		p.list(e.Args)
		p.write(")")
		return
	}
	p.write(when(o.level <= level, "("))
	p.expr(e.Args[0], o.level-1)
	p.write(" ", o.text, " ")
	p.expr(e.Args[1], o.level)
	p.write(when(o.level <= level, ")"))
}

func floatText(bits int64) string {
	f := math.Float64frombits(uint64(bits))
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return fmt.Sprintf("%s(%#x)", floatBitsName, uint64(bits))
	}
	text := strconv.FormatFloat(f, 'g', -1, 64)
	return text + when(!strings.ContainsAny(text, ".e"), ".0")
}
