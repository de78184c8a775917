package explore

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/lexer"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// reader walks a typed tree, for its definitions and the uses of its variables.
type reader struct {
	*Explorer
	unit string
	file *diag.File
	text *chunk
	// within is the entry being read, and prefix the names of the modules around it.
	within *entry
	prefix string
	// values has the last top-level value of each name, by the symbol that it has if it is exported.
	values map[string]*entry
	// mentions are the expressions and patterns that name a variable.
	mentions []mention
}

type mention struct {
	span diag.Span
	path *types.Path
	kind string
}

// read adds a file to the listing of the source.
func (x *Explorer) read(file *diag.File, tree *typed.Unit) {
	source := x.Listings[0]
	source.Files = append(source.Files, fileStart{file.Path, source.lines})
	r := &reader{Explorer: x, unit: tree.Name, file: file, text: source.addText(file.Text), values: map[string]*entry{}}
	x.sources[tree.Name], x.units[tree.Name] = r, tree.Module
	r.readModule(tree.Module)
}

// markTokens marks the words of the file, once all files are read. A variable's name
// is the last of its kind in its mention, which may also hold modules and parentheses.
func (r *reader) markTokens() {
	var tokens []lexer.Token
	byEnd := map[int32]int{}
	for words := lexer.New(diag.NewFile(r.file.Path, r.file.Text)); len(tokens) == 0 || tokens[len(tokens)-1].Kind != lexer.EOF; {
		tokens = append(tokens, words.Next())
		byEnd[tokens[len(tokens)-1].End] = len(tokens) - 1
	}
	add := func(start, end int32, m mark) {
		m.start, m.end = int(start), int(end)
		r.text.marks = append(r.text.marks, m)
	}
	for _, m := range r.mentions {
		for i, found := byEnd[m.span.End]; found && i >= 0 && tokens[i].Start >= m.span.Start; i-- {
			if t := tokens[i]; r.file.Text[t.Start:t.End] == m.path.Name {
				add(t.Start, t.End, mark{kind: m.kind, key: r.key(r.identity(m.path)), entry: r.entries[r.resolve(m.path)]})
				break
			}
		}
	}
	last := int32(0)
	for _, t := range tokens {
		if strings.TrimSpace(r.file.Text[last:t.Start]) != "" {
			add(last, t.Start, mark{kind: "comment"})
		}
		switch text := r.file.Text[t.Start:t.End]; {
		case t.Kind == lexer.String || t.Kind == lexer.Char:
			add(t.Start, t.End, mark{kind: "string"})
		case string(t.Kind) == text && text[0] >= 'a' && text[0] <= 'z':
			add(t.Start, t.End, mark{kind: "keyword"})
		}
		last = t.End
	}
}

// define makes the entry of a definition that stands at a place and has that body, and reads what is inside it.
func (r *reader) define(name string, at, body diag.Span, inside func()) *entry {
	outer, prefix := r.within, r.prefix
	e := r.add(&entry{Name: prefix + name, Group: r.file.Path, Module: r.unit, parent: outer})
	if r.defined[place{r.file.Path, body.Start}] = e; outer != nil {
		e.Depth = outer.Depth + 1
	}
	r.Listings[0].show(e, r.text.span(int(at.Start), int(at.End)), true)
	r.within, r.prefix = e, e.Name+"."
	inside()
	r.within, r.prefix = outer, prefix
	return e
}

// effect names top-level code that has no name.
func (r *reader) effect(at diag.Span) string {
	const most = 32
	words := []rune(strings.Join(strings.Fields(r.file.Text[at.Start:min(at.End, at.Start+4*most)]), " "))
	if len(words) > most {
		return string(words[:most]) + "…"
	}
	return string(words)
}

func (r *reader) readModule(m typed.Module) {
	switch m := m.(type) {
	case *typed.Structure:
		for _, item := range m.Items {
			r.item(item)
		}
	case *typed.ModuleIdent:
		r.uses = append(r.uses, use{by: r.within, path: m.Path})
	case *typed.Functor:
		r.readModule(m.Body)
	case *typed.ApplyFunctor:
		r.readModule(m.Functor)
		r.readModule(m.Arg)
		r.uses = append(r.uses, use{by: r.within, argument: m.Arg})
	case *typed.Unpack:
		r.exprs(m.Expr)
	case *typed.Coerce:
		r.readModule(m.Module)
	}
}

func (r *reader) item(item typed.Item) {
	switch item := item.(type) {
	case *typed.Eval:
		r.bindings([]typed.Binding{{Span: item.Expr.Base().Span, Expr: item.Expr}})
	case *typed.Values:
		r.bindings(item.Bindings)
	case *typed.RecModules:
		for _, m := range item.Modules {
			r.item(&typed.BindModule{Var: m.Var, Module: m.Module})
		}
	case *typed.Classes:
		for _, class := range item.Classes {
			at := class.Expr.Base().Span
			r.entries[class.Var] = r.define(class.Var.Name, at, at, func() { r.exprs(class.Expr) })
		}
	case *typed.Include:
		for _, v := range item.Vars {
			r.included[v] = item.Module
		}
		r.readModule(item.Module)
	case *typed.BindModule:
		name, prefix := "_", r.prefix
		if item.Var != nil {
			name, r.modules[item.Var] = item.Var.Name, item.Module
		}
		if r.within == nil && typed.IsFunctor(item.Module) && item.Var != nil {
			at := item.Module.ModuleBase().Span
			r.entries[item.Var] = r.define(name, at, at, func() { r.readModule(item.Module) })
			return
		}
		r.prefix += name + "."
		r.readModule(item.Module)
		r.prefix = prefix
	}
}

// bindings makes an entry of each that is a function, or is at the top.
func (r *reader) bindings(bindings []typed.Binding) {
	for _, b := range bindings {
		r.pattern(b.Pattern)
		variable, named := b.Pattern.(*typed.VarPattern)
		_, isFunction := b.Expr.(*typed.Function)
		inside, body := func() { r.exprs(b.Expr) }, b.Expr.Base().Span
		switch {
		case named && isFunction:
			r.entries[variable.Var] = r.define(variable.Var.Name, b.Span, body, inside)
		case r.within != nil:
			inside()
		case named:
			e := r.define(variable.Var.Name, b.Span, body, inside)
			e.value, r.entries[variable.Var], r.values[naming.Member(r.unit, e.Name)] = true, e, e
			if other, isName := b.Expr.(*typed.Ident); isName {
				r.aliases[e] = other.Path
			}
		default:
			// What is inside is not named after it, since the name would be too long.
			prefix := r.prefix
			e := r.define(r.effect(b.Span), b.Span, body, func() { r.prefix = prefix; inside() })
			e.value, e.effect = true, true
			for _, v := range matching.Bound(b.Pattern) {
				r.entries[v] = e
			}
		}
	}
}

func (r *reader) cases(cases []typed.Case) {
	for _, c := range cases {
		r.pattern(c.Pattern)
		r.exprs(c.Guard, c.Body)
	}
}

// exprs reads expressions, of which any may be nil.
func (r *reader) exprs(exprs ...typed.Expr) {
	for _, e := range exprs {
		switch e := e.(type) {
		case *typed.Ident:
			r.mentions, r.uses = append(r.mentions, mention{e.Span, e.Path, "use"}), append(r.uses, use{by: r.within, path: e.Path})
		case *typed.Let:
			r.bindings(e.Bindings)
			r.exprs(e.Body)
		case *typed.LetItem:
			r.item(e.Item)
			r.exprs(e.Body)
		case *typed.Function:
			r.exprs(e.Default)
			r.cases(e.Cases)
		case *typed.Match:
			r.exprs(e.Subject)
			r.cases(e.Cases)
			r.cases(e.Handlers)
		case *typed.Try:
			r.exprs(e.Body)
			r.cases(e.Handlers)
		case *typed.Pack:
			r.readModule(e.Module)
		case *typed.For:
			r.mentions = append(r.mentions, mention{diag.Span{Start: e.Span.Start, End: r.equalsBefore(e.From)}, e.Var, "binder"})
			r.exprs(e.From, e.To, e.Body)
		default:
			r.exprs(operands(e)...)
		}
	}
}

// equalsBefore returns the end of the "=" that stands before e.
func (r *reader) equalsBefore(e typed.Expr) int32 {
	return int32(strings.LastIndexByte(r.file.Text[:e.Base().Span.Start], '=') + 1)
}

// operands lists the parts of an expression that binds nothing.
func operands(e typed.Expr) []typed.Expr {
	switch e := e.(type) {
	case *typed.Apply:
		return append([]typed.Expr{e.Func}, e.Args...)
	case *typed.Tuple:
		return e.Parts
	case *typed.Construct:
		return e.Args
	case *typed.Record:
		return append([]typed.Expr{e.With}, e.Fields...)
	case *typed.GetField:
		return []typed.Expr{e.Record}
	case *typed.SetField:
		return []typed.Expr{e.Record, e.Value}
	case *typed.Array:
		return e.Elements
	case *typed.If:
		return []typed.Expr{e.Cond, e.Then, e.Else}
	case *typed.Sequence:
		return []typed.Expr{e.First, e.Second}
	case *typed.While:
		return []typed.Expr{e.Cond, e.Body}
	case *typed.Assert:
		return []typed.Expr{e.Cond}
	case *typed.Lazy:
		return []typed.Expr{e.Body}
	case *typed.Tag:
		return []typed.Expr{e.Arg}
	default:
		return typed.ObjectParts(e)
	}
}

func (r *reader) pattern(p typed.Pattern) {
	switch p := p.(type) {
	case nil:
		return
	case *typed.VarPattern:
		r.mentions = append(r.mentions, mention{p.Span, p.Var, "binder"})
	case *typed.AliasPattern:
		r.mentions = append(r.mentions, mention{p.Span, p.Var, "binder"})
	}
	for _, part := range matching.Parts(p) {
		r.pattern(part)
	}
}
