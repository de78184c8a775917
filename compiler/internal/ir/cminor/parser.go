package cminor

import "slices"

// maxNesting bounds the depth of the text's tree, and so of our recursion.
const maxNesting = 200_000

// parser reads one file into declarations.
type parser struct {
	lexer   lexer
	token   token
	nesting int
	current *declaration
}

func parseFile(source *Source) []*declaration {
	p := &parser{lexer: lexer{place{source: source}}}
	p.advance()
	var all []*declaration
	for p.token.kind != endToken {
		all = append(all, p.declaration())
	}
	return all
}

func (p *parser) advance() token {
	t := p.token
	p.token = p.lexer.next()
	return t
}

func (t token) is(text string) bool {
	return t.text == text && (t.kind == nameToken || t.kind == signToken)
}

func (p *parser) accept(text string) bool {
	if !p.token.is(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.token.fail("%s is expected", text)
	}
}

func (p *parser) name() token {
	if p.token.kind != nameToken {
		p.token.fail("a name is expected")
	}
	return p.advance()
}

// oneOf reads one of names, and returns its index.
func (p *parser) oneOf(names []string) int {
	i := slices.IndexFunc(names, p.token.is)
	if i < 0 {
		p.token.fail("one of %v is expected", names)
	}
	p.advance()
	return i
}

func (p *parser) deeper() {
	if p.nesting++; p.nesting > maxNesting {
		p.token.fail("the text nests more than %d deep", maxNesting)
	}
}

// commas reads one or more elements.
func commas[T any](p *parser, element func() T) []T {
	list := []T{element()}
	for p.accept(",") {
		list = append(list, element())
	}
	return list
}

// until reads any number of elements, and the sign that closes them.
func until[T any](p *parser, closer string, element func() T) (list []T) {
	if !p.token.is(closer) {
		list = commas(p, element)
	}
	p.expect(closer)
	return list
}

var declarationKeywords = []string{"const", "extern", "var", "root", "data", "func", "inline"}

func (p *parser) declaration() *declaration {
	d := &declaration{mentions: map[string]int{}, assigned: map[string]bool{}}
	p.current = d
	d.exported = p.accept("export")
	d.keyword = declarationKeywords[p.oneOf(declarationKeywords)]
	if p.token.kind == symbolToken {
		d.token = p.advance()
	} else {
		d.token = p.name()
	}
	switch d.keyword {
	case "data":
		p.data(d)
	case "func", "inline":
		p.function(d)
	default:
		if d.keyword == "const" || d.keyword == "var" && p.token.is("=") {
			p.expect("=")
			d.value = p.expr()
		}
		p.expect(";")
	}
	return d
}

func (p *parser) data(d *declaration) {
	p.expect("in")
	d.section = Section(p.oneOf(sectionNames))
	if p.accept("header") {
		d.header = p.items()
	}
	d.items = p.items()
}

func (p *parser) items() (items []surfaceItem) {
	p.expect("{")
	for !p.accept("}") {
		kind := ItemKind(p.oneOf(itemNames))
		for _, value := range until(p, ";", p.expr) {
			items = append(items, surfaceItem{kind, value})
		}
	}
	return items
}

func (p *parser) function(d *declaration) {
	p.expect("(")
	d.params = until(p, ")", p.binder)
	if d.keyword == "inline" && p.accept("=") {
		d.value = p.expr()
		p.expect(";")
		return
	}
	if p.accept(":") {
		d.results = commas(p, p.typ)
	}
	if d.keyword == "func" && p.accept("stack") {
		d.stack = p.expr()
	}
	d.body = p.body()
}

func (p *parser) typ() Type { return Type(p.oneOf(typeNames)) }

func (p *parser) binder() binder {
	b := binder{token: p.name()}
	if p.accept(":") {
		b.typ = p.typ()
	}
	return b
}

func (p *parser) body() (body []*surfaceStmt) {
	p.expect("{")
	for !p.accept("}") {
		body = append(body, p.stmt())
	}
	return body
}

func (p *parser) stmt() *surfaceStmt {
	p.deeper()
	s := &surfaceStmt{token: p.token}
	if !p.compound(s) {
		p.simple(s)
		p.expect(";")
	}
	p.nesting--
	return s
}

// compound reads a statement that ends with a brace, if one comes next.
func (p *parser) compound(s *surfaceStmt) bool {
	switch {
	case p.accept("if"):
		s.unlikely = p.accept("unlikely")
		s.values, s.body = []*surfaceExpr{p.expr()}, p.body()
		if !p.accept("else") {
			break
		}
		if p.token.is("if") {
			s.orElse = []*surfaceStmt{p.stmt()}
		} else {
			s.orElse = p.body()
		}
	case p.accept("while"):
		s.values, s.body = []*surfaceExpr{p.expr()}, p.body()
	case p.acceptBlock(), p.accept("loop"):
		if !p.token.is("{") {
			s.label = p.name()
		}
		s.body = p.body()
	case p.accept("try"):
		s.body = p.body()
		p.expect("catch")
		s.targets, s.orElse = p.assigning([]*surfaceExpr{p.primary()}), p.body()
	case p.accept("switch"):
		s.values, s.cases = []*surfaceExpr{p.expr()}, p.cases()
	default:
		return false
	}
	return true
}

// acceptBlock leaves "block" alone where it is the name of a variable.
func (p *parser) acceptBlock() bool {
	if !p.token.is("block") {
		return false
	}
	ahead := p.lexer
	next := ahead.next()
	return (next.kind == nameToken || next.is("{")) && p.accept("block")
}

func (p *parser) cases() (cases []surfaceCase) {
	p.expect("{")
	for !p.accept("}") {
		var c surfaceCase
		if !p.accept("default") {
			c.low = p.expr()
			c.high = c.low
			if p.accept("to") {
				c.high = p.expr()
			}
		}
		p.expect(":")
		c.label = p.name()
		p.expect(";")
		cases = append(cases, c)
	}
	return cases
}

var assignmentSigns = []string{"=", "+=", "-=", "*=", "&=", "|=", "^=", "<<=", ">>="}

func (p *parser) simple(s *surfaceStmt) {
	switch {
	case p.accept("var"):
		s.vars = commas(p, p.binder)
		if p.accept("=") {
			s.values = commas(p, p.expr)
		}
	case p.accept("return"):
		if !p.token.is(";") {
			s.values = commas(p, p.expr)
		}
	case p.accept("raise"), p.accept("tail"):
		s.values = []*surfaceExpr{p.expr()}
	case p.accept("exit"):
		s.label = p.name()
	case p.accept("break"), p.accept("continue"):
	case p.accept("do"):
		s.body = p.body()
		p.expect("while")
		s.values = []*surfaceExpr{p.expr()}
	default:
		s.values = commas(p, p.expr)
		s.kind, s.text = p.token.kind, p.token.text
		if !p.token.is(";") {
			p.oneOf(assignmentSigns)
			s.targets = p.assigning(s.values)
			s.values = commas(p, p.expr)
		}
	}
}

func (p *parser) assigning(targets []*surfaceExpr) []*surfaceExpr {
	for _, t := range targets {
		if t.form == atomForm {
			p.current.assigned[t.text] = true
		}
	}
	return targets
}

func (p *parser) expr() *surfaceExpr { return p.above(0) }

func (t token) level() int {
	switch {
	case t.kind != signToken:
		return 0
	case t.text == "||":
		return orLevel
	case t.text == "&&":
		return andLevel
	default:
		return operators[operatorByText[t.text]].level
	}
}

// above reads an expression whose operators all have a precedence above level.
func (p *parser) above(level int) *surfaceExpr {
	nesting := p.nesting
	p.deeper()
	e := p.operand()
	for p.token.level() > level {
		p.deeper()
		t := p.advance()
		e = &surfaceExpr{token: t, form: infixForm, operands: []*surfaceExpr{e, p.above(t.level())}}
	}
	p.nesting = nesting
	return e
}

func (p *parser) operand() *surfaceExpr {
	if t := p.token; p.accept("-") || p.accept("!") || p.accept("~") || p.accept("&") {
		return &surfaceExpr{token: t, form: prefixForm, operands: []*surfaceExpr{p.above(atomLevel)}}
	}
	e := p.primary()
	if !p.accept("(") {
		return e
	}
	e = &surfaceExpr{token: e.token, form: callForm, operands: append([]*surfaceExpr{e}, until(p, ")", p.expr)...)}
	if p.accept("roots") {
		p.expect("(")
		e.roots = p.assigning(until(p, ")", p.expr))
	}
	e.rare = p.accept("rare")
	return e
}

func (p *parser) primary() *surfaceExpr {
	if p.accept("(") {
		e := p.expr()
		p.expect(")")
		return e
	}
	if p.token.kind == endToken || p.token.kind == signToken {
		p.token.fail("an expression is expected")
	}
	e := &surfaceExpr{token: p.advance()}
	if slices.ContainsFunc(chunkNames, e.is) && p.accept("[") {
		e.form, e.operands = accessForm, []*surfaceExpr{p.expr()}
		p.expect("]")
	} else if e.kind == nameToken {
		p.current.mentions[e.text]++
	}
	return e
}
