package explore

import (
	"regexp"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// dialect describes the text of Cminor, of assembly or of the CAM's code. These
// keep no origins, but do keep the symbols of the listing from which they are made.
type dialect struct {
	// definition matches a whole piece, with its symbol as the first group.
	definition *regexp.Regexp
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
		regexp.MustCompile(`(?m)^def (\S+).*(?:\n .*)*`),
		regexp.MustCompile(quoted + `|(\b(?:join|loop|jump)\[\d+])|([A-Z]\w*\.[^\s;]+)`),
		func(symbol string) string { return symbol },
	},
}

// listText adds units to l, and gives each piece the entries of its namesake in from.
func (x *Explorer) listText(l *listing, units []*pipeline.Unit, from *listing) error {
	d, namesakes := dialects[chain.IR(l.Name)], map[string]*piece{}
	for symbol, p := range from.bySymbol {
		namesakes[d.spell(symbol)] = p
	}
	for _, u := range units {
		var text strings.Builder
		if err := u.Print(&text); err != nil {
			return err
		}
		c := l.addText(text.String())
		for _, at := range d.definition.FindAllStringSubmatchIndex(c.text, -1) {
			old := namesakes[c.text[at[2]:at[3]]]
			if old == nil {
				continue
			}
			p := l.addPiece(&piece{
				symbol: old.symbol, label: old.label, owner: old.owner, code: old.code,
				lines: c.span(at[0], at[1]), guests: map[*entry][]int{},
			})
			for guest := range old.guests {
				p.guests[guest] = nil
			}
			for _, word := range d.word.FindAllStringSubmatchIndex(c.text[at[0]:at[1]], -1) {
				m := mark{start: at[0] + word[0], end: at[0] + word[1]}
				if spelt := c.text[m.start:m.end]; word[2] >= 0 {
					m.kind, m.key = "use", x.key([2]any{p, spelt})
				} else if used := namesakes[spelt]; used != nil && word[4] >= 0 {
					m.kind, m.key, m.symbol = "symbol", x.key(used.symbol), used.symbol
				} else {
					continue
				}
				c.marks = append(c.marks, m)
			}
		}
	}
	return nil
}
