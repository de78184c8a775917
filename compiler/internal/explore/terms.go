package explore

import (
	"cmp"
	"strings"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
)

// fact is what the page lists above the code: a call, a closure, or the roots at a call.
type fact struct {
	Kind    string   `json:"kind"`
	Line    int      `json:"line"`
	Subject string   `json:"subject"`
	Names   []string `json:"names,omitempty"`
}

// termLister adds a unit of a functional IR to a listing.
type termLister struct {
	*Explorer
	*listing
	*chunk
	ir    chain.IR
	piece *piece
	// spelt has the text of each variable, and binders where it is bound.
	spelt   map[*term.Var]string
	binders map[*term.Var]int
	// named gives the binder of each Fun that has one, and functions the entry of each such variable.
	named     map[*term.Term]*term.Var
	functions map[*term.Var]*entry
	// Of the nodes around the present one, writers has the Funs that start an entry's code, hosts those
	// that have a name, and callers the operations, each with the entry that runs it.
	writers, hosts, callers nest
	// closures has, for each Func, where its closure is first made.
	closures map[string]site
	labels   map[string]string
}

type site struct {
	*term.Term
	within string
}

func (x *Explorer) listTerms(l *listing, units []*pipeline.Unit) {
	for _, u := range units {
		text, spans := term.Describe(u.Term)
		t := &termLister{
			Explorer: x, listing: l, chunk: l.addText(text), ir: u.IR, spelt: map[*term.Var]string{}, binders: map[*term.Var]int{},
			named: map[*term.Term]*term.Var{}, functions: map[*term.Var]*entry{},
			closures: map[string]site{}, labels: map[string]string{},
		}
		t.survey(u.Term, spans)
		for _, s := range spans {
			t.visit(s)
		}
	}
	x.adopt(l)
}

func (t *termLister) survey(u *term.Unit, spans []term.Span) {
	for _, s := range spans {
		if s.Var != nil {
			t.spelt[s.Var] = t.text[s.Start:s.End]
		} else if s.Term != nil {
			t.surveyBinder(s.Term)
		}
	}
	for _, f := range u.Funcs {
		t.labels[f.Name] = f.Label
		term.Walk(f.Body, func(made *term.Term) {
			if made.Op == term.Closure && len(made.Args) > 0 && made.Sym != f.Name && t.closures[made.Sym].Term == nil {
				t.closures[made.Sym] = site{made, f.Name}
			}
		})
	}
}

func (t *termLister) surveyBinder(binder *term.Term) {
	if binder.Op != term.Let && binder.Op != term.LetRec {
		return
	}
	for i, v := range binder.Vars[:min(len(binder.Vars), len(binder.Args)-1)] {
		if bound := binder.Args[i]; bound.Op == term.Fun || bound.Op == term.Closure {
			if t.named[bound] = v; bound.Pos.StartsDefinition() {
				t.functions[v] = t.entryOf(bound.Pos)
			}
		}
	}
}

var roles = [...]string{term.Used: "use", term.Bound: "binder", term.Rooted: "root"}

func (t *termLister) visit(s term.Span) {
	switch {
	case s.Def != nil:
		t.begin(s, t.defPiece(s.Def))
	case s.Func != nil:
		p := &piece{symbol: s.Func.Name, label: s.Func.Label, code: true}
		t.own(p, s.Func.Pos)
		t.begin(s, p)
		if made := t.closures[s.Func.Name]; t.ir == chain.Fml && made.Term != nil {
			t.Facts = append(t.Facts, fact{"closure", t.line(s.Start), t.callee(made.Term), t.describeAll(made.Args, made.within, 1)})
		}
	case s.Var != nil:
		if s.Role == term.Bound {
			t.binders[s.Var] = s.Start
		}
		key := t.key([2]any{t.piece, s.Var})
		t.marks = append(t.marks, mark{start: s.Start, end: s.End, kind: roles[s.Role], key: key, entry: t.functions[s.Var]})
	default:
		t.node(s)
	}
}

func (t *termLister) begin(s term.Span, p *piece) {
	p.lines, p.carried = t.span(s.Start, s.End), map[*origin.Pos][]*origin.Pos{}
	t.piece, t.hosts = t.addPiece(p), nest{{t.hostOf(p), s.End}}
	t.markSymbol(s, p.symbol, "heading")
}

// markSymbol marks a symbol, which is the first or the second word of s, or follows "export".
func (t *termLister) markSymbol(s term.Span, symbol, kind string) {
	if !strings.HasPrefix(t.text[s.Start:], symbol) {
		s.Start += strings.Index(t.text[s.Start:], " "+symbol) + 1
	}
	t.marks = append(t.marks, mark{start: s.Start, end: s.Start + len(symbol), kind: kind, key: t.key(symbol), symbol: symbol})
}

func (t *termLister) node(s term.Span) {
	node := s.Term
	t.follow(s)
	if node.Sym != "" && node.Op != term.Init {
		t.piece.uses = append(t.piece.uses, node.Sym)
		t.markSymbol(s, node.Sym, "symbol")
	}
	if !t.ir.Before(chain.Fml) {
		t.closed(s)
	}
}

// closed marks calls and closures, once they are explicit.
func (t *termLister) closed(s term.Span) {
	node := s.Term
	head := func(kind, note string, size int) {
		t.marks = append(t.marks, mark{start: s.Start, end: s.Start + size, kind: kind, note: note})
	}
	state := func(ir chain.IR, kind, subject string, names []string) {
		if t.ir == ir {
			t.Facts = append(t.Facts, fact{kind, t.line(s.Start), subject, names})
		}
	}
	switch {
	case node.Op == term.Call:
		head("direct", "", len(node.Op.String()))
		state(chain.Fml, "direct", t.callee(node), nil)
	case node.Op == term.Apply:
		head("indirect", "", len(node.Op.String()))
		state(chain.Fml, "indirect", t.callee(node), nil)
	case node.Op == term.Closure:
		head("closure", "", len(node.Op.String()))
	case node.IsPrim(prim.Captured):
		head("captured", t.describe(node, t.piece.symbol, 0), strings.IndexByte(t.text[s.Start:], '('))
	}
	if fminor.Calls(node) {
		state(chain.Fminor, "roots", t.callee(node), t.describeAll(term.NewRefs(node.Roots), t.piece.symbol, 0))
	}
}

func (t *termLister) callee(call *term.Term) string {
	switch call.Op {
	case term.Apply:
		return t.describe(call.Args[0], t.piece.symbol, 0)
	case term.Prim:
		return call.Prim.String()
	default:
		return cmp.Or(t.labels[call.Sym], call.Sym)
	}
}

func (t *termLister) describeAll(values []*term.Term, within string, hops int) (names []string) {
	for _, v := range values {
		names = append(names, t.describe(v, within, hops))
	}
	return names
}

// describe names a value in a function. It follows a captured one out to its
// variable, through a bounded number of closures, which hops counts.
func (t *termLister) describe(value *term.Term, within string, hops int) string {
	const mostHops = 100
	made := t.closures[within]
	switch {
	case value.Op == term.Ref && hops > 0:
		return cmp.Or(value.Var.Name, t.spelt[value.Var])
	case value.Op == term.Ref:
		return t.spelt[value.Var]
	case value.Op == term.Global:
		return value.Sym
	case value.IsPrim(prim.Captured) && made.Term != nil && value.Imm() < len(made.Args) && hops < mostHops:
		return t.describe(made.Args[value.Imm()], made.within, hops+1)
	case value.IsPrim(prim.Field):
		return "a field of " + t.describe(value.Args[0], within, hops)
	case value.Op == term.Call || value.Op == term.Apply:
		return "the result of " + t.callee(value)
	default:
		return "a computed value"
	}
}
