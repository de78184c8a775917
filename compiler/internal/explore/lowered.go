package explore

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/pipeline"
)

// dialect describes the text of Cminor, of assembly or of the CAM's code. These
// keep the symbols of the listing from which they are made.
type dialect struct {
	// function matches a whole one, with its symbol as the first group.
	function *regexp.Regexp
	// word matches a string, a name local to the piece as the first group, or a symbol as the second.
	word  *regexp.Regexp
	spell func(symbol string) string
}

const (
	quoted       = `"(?:[^"\\]|\\.)*"`
	cminorSymbol = `(@` + quoted + `|@[\w.$]+)`
)

var plainCminorSymbol = regexp.MustCompile(`^[A-Za-z_][\w.$]*$`)

var dialects = map[chain.IR]dialect{
	chain.Cminor: {
		regexp.MustCompile(`(?m)^(?:export )?func ` + cminorSymbol + `.*(?:\n .*)*\n}`),
		regexp.MustCompile(quoted + `|(\w+'\d+|\bL\d+\b)|` + cminorSymbol),
		func(symbol string) string {
			if plainCminorSymbol.MatchString(symbol) {
				return "@" + symbol
			}
			return "@" + strconv.QuoteToASCII(symbol)
		},
	},
	chain.Asm: {
		regexp.MustCompile(`(?ms)^\t\.type (\S+),@function$.*?^\t\.size [^\n]*`),
		regexp.MustCompile(quoted + `|(\.L\w+|%\w+)|([A-Za-z_][\w.$]*)`),
		func(symbol string) string {
			var text asm.Text
			text.Symbol(symbol)
			return string(text)
		},
	},
	chain.CAM: {
		regexp.MustCompile(`(?m)^(?:early )?def (\S+).*(?:\n .*)*`),
		regexp.MustCompile(quoted + `|(\b(?:join|loop|jump)\[\d+])|([A-Z]\w*\.[^\s;]+)`),
		func(symbol string) string { return symbol },
	},
}

var cminorDatum = regexp.MustCompile(`(?m)^(?:export )?data ` + cminorSymbol + `.*(?:\n[ }].*)*`)

// textLister adds a unit of a dialect to a listing.
type textLister struct {
	*Explorer
	*listing
	*chunk
	dialect
	// from is the listing from which this one is made, and namesakes has its pieces by their spelling here.
	from      *listing
	namesakes map[string]*piece
	// origins has those of the lines, as far as they are known.
	origins map[int]*origin.Pos
	// extents are the unit's pieces, with the bytes that they take.
	extents []extent
	// spelt has the unit's own pieces, which may be data that from lacks.
	spelt map[string]*piece
}

type extent struct {
	*piece
	start, end int
}

// listText adds units to l, and gives each piece the entries of its namesake in from.
func (x *Explorer) listText(l *listing, units []*pipeline.Unit, from *listing) error {
	d, namesakes := dialects[chain.IR(l.Name)], map[string]*piece{}
	for symbol, p := range from.bySymbol {
		namesakes[d.spell(symbol)] = p
		if cell := naming.Cell(symbol); from.bySymbol[cell] == nil {
			namesakes[d.spell(cell)] = p
		}
	}
	for _, u := range units {
		t := &textLister{
			Explorer: x, listing: l, dialect: d, from: from, namesakes: namesakes, origins: map[int]*origin.Pos{}, spelt: map[string]*piece{},
		}
		if err := t.read(u); err != nil {
			return err
		}
		for _, at := range d.function.FindAllStringSubmatchIndex(t.text, -1) {
			if old := namesakes[t.text[at[2]:at[3]]]; old != nil {
				t.add(old.symbol, old, at[0], at[1])
			}
		}
		t.markWords()
	}
	return nil
}

// read adds the text of u, with its data and the origins of its lines.
func (t *textLister) read(u *pipeline.Unit) error {
	switch u.IR {
	case chain.Cminor:
		text, places := cminor.Describe(u.Cminor)
		t.chunk = t.addText(text)
		for offset, place := range places {
			t.origins[t.line(offset)] = place.Origin
		}
		for i, at := range cminorDatum.FindAllStringIndex(text, -1) {
			t.addDatum(u.Cminor.Data[i].Name, at[0], at[1])
		}
	case chain.Asm:
		t.chunk = t.addText(string(u.Assembly.Text))
		for i, m := range u.Assembly.Marks {
			if m.Datum != "" {
				t.addDatum(m.Datum, m.Offset, u.Assembly.Marks[i+1].Offset)
			} else if m.Origin != nil {
				t.readInstructions(m.Origin, m.Offset, u.Assembly.Marks[i+1].Offset)
			}
		}
	default:
		var text strings.Builder
		if err := u.Print(&text); err != nil {
			return err
		}
		t.chunk = t.addText(text.String())
	}
	return nil
}

func (t *textLister) readInstructions(from *origin.Pos, start, end int) {
	for line := range strings.Lines(t.text[start:end]) {
		if strings.HasPrefix(line, "\t") && !strings.HasPrefix(line, "\t.") {
			t.origins[t.line(start)] = from
		}
		start += len(line)
	}
}

// addDatum adds data, which goes with the global that it holds.
func (t *textLister) addDatum(symbol string, start, end int) {
	global, _ := naming.Holder(symbol)
	old := cmp.Or(t.from.bySymbol[symbol], t.from.bySymbol[global], &piece{})
	if old.code {
		old = &piece{label: old.label, owner: old.owner, client: old.client}
	}
	t.add(symbol, old, start, end)
}

// add adds a piece that is made from old, and finds the lines of its guests.
func (t *textLister) add(symbol string, old *piece, start, end int) {
	p := *old
	p.symbol, p.lines = symbol, t.span(start, end)
	t.addPiece(&p)
	t.extents, t.spelt[t.spell(symbol)] = append(t.extents, extent{&p, start, end}), &p
	// The CAM's code does not tell apart the functions in a definition.
	for _, e := range old.inner {
		if t.Name == string(chain.CAM) {
			p.guest(e).computes = true
		}
	}
	for e, g := range old.guests {
		p.guests[e] = &guest{hosts: g.hosts, computes: g.computes}
	}
	for line := p.lines[0]; line < p.lines[1]; line++ {
		if step := t.origins[line]; step != nil {
			t.light(&p, step, line)
			for _, operand := range p.carried[step] {
				t.light(&p, operand, line)
			}
		}
	}
}

// light gives a line to the guests of p from which an origin says that it comes.
func (t *textLister) light(p *piece, from *origin.Pos, line int) {
	for ; from != nil; from = from.Call {
		for e := t.entryOf(from); e != nil; e = e.parent {
			if g := p.guests[e]; g != nil {
				g.lines = append(g.lines, line)
			}
		}
	}
}

// markWords marks the names in each piece. Data that no global holds, such as a string, goes with all who use it.
func (t *textLister) markWords() {
	parts, users := map[*piece][]*piece{}, map[*entry][]*piece{}
	for _, p := range t.extents {
		for _, word := range t.word.FindAllStringSubmatchIndex(t.text[p.start:p.end], -1) {
			m := mark{start: p.start + word[0], end: p.start + word[1]}
			spelt := t.text[m.start:m.end]
			used := cmp.Or(t.spelt[spelt], t.namesakes[spelt])
			switch {
			case word[2] >= 0:
				m.kind, m.key = "use", t.key([2]any{p.piece, spelt})
			case used != nil && word[4] >= 0:
				global, _ := naming.Holder(used.symbol)
				m.kind, m.key, m.symbol, m.entry = "symbol", t.key(global), used.symbol, used.owner
				if !used.code && used.owner == nil && naming.MayBeData(global) && used != p.piece {
					user := cmp.Or(t.entryOf(t.origins[t.line(m.start)]), p.owner)
					parts[p.piece], users[user] = append(parts[p.piece], used), append(users[user], used)
				}
			default:
				continue
			}
			t.marks = append(t.marks, m)
		}
	}
	for e, work := range users {
		for seen := map[*piece]bool{}; e != nil && len(work) > 0; work = work[1:] {
			if p := work[0]; !seen[p] {
				seen[p], work = true, append(work, parts[p]...)
				t.show(e, p.lines, false)
			}
		}
	}
}
