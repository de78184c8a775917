package explore

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/pipeline"
)

// listing is the text of the program at one stage.
type listing struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	About string `json:"about"`
	// A line's parts are strings, and marks as [text, kind, key, entry, note].
	Lines [][]any `json:"lines"`
	// Files gives the first line of each file of the source.
	Files []fileStart `json:"files,omitempty"`
	// Views says which lines are an entry's.
	Views map[int]*view `json:"views"`
	Facts []fact        `json:"facts,omitempty"`

	pieces   []*piece
	bySymbol map[string]*piece
	chunks   []*chunk
	lines    int
}

type fileStart struct {
	Path string `json:"path"`
	Line int    `json:"line"`
}

// piece is a top-level definition, function or datum in a listing.
type piece struct {
	symbol, label string
	lines         [2]int
	// owner is nil for data that is no entry's. If the piece is a copy, client is the entry that it was made for.
	owner, client *entry
	// code is set for a function, and whole if that is the owner's own and no mere closure in it.
	code, whole bool
	// guests are the other entries that have code here.
	guests map[*entry]*guest
	// inner lists the entries whose functions are written inside it.
	inner []*entry
	// uses lists the symbols that it names.
	uses []string
	// carried gives, for the origin of a step, those of its operands, which later stages no longer tell apart.
	carried map[*origin.Pos][]*origin.Pos
}

// chunk is some whole lines of a listing, and their marks.
type chunk struct {
	text  string
	first int
	// starts has the offset of each line.
	starts []int
	marks  []mark
}

// mark is a word that the page treats specially. Its kind is a class of page.css.
type mark struct {
	start, end int
	kind       string
	// key is the same for all uses of a variable or a symbol.
	key int
	// The mark leads to the entry, or else to the owner of the symbol.
	entry  *entry
	symbol string
	note   string
}

func (x *Explorer) newListing(v pipeline.Variant) *listing {
	l := &listing{
		Name: v.Name, Title: v.Title, About: v.About,
		Lines: [][]any{}, Views: map[int]*view{}, bySymbol: map[string]*piece{},
	}
	x.Listings = append(x.Listings, l)
	return l
}

func (l *listing) addText(text string) *chunk {
	c, offset := &chunk{text: text, first: l.lines}, 0
	for line := range strings.Lines(text) {
		c.starts = append(c.starts, offset)
		offset += len(line)
	}
	l.chunks, l.lines = append(l.chunks, c), l.lines+len(c.starts)
	return c
}

// line returns the listing's line that holds an offset of c.
func (c *chunk) line(offset int) int { return c.first + sort.SearchInts(c.starts, offset+1) - 1 }

// span returns the lines that hold the bytes from start up to end.
func (c *chunk) span(start, end int) [2]int { return [2]int{c.line(start), c.line(end-1) + 1} }

func (l *listing) addPiece(p *piece) *piece {
	p.guests = map[*entry]*guest{}
	l.pieces = append(l.pieces, p)
	// A static function and its closure have one name.
	if l.bySymbol[p.symbol] == nil || p.code {
		l.bySymbol[p.symbol] = p
	}
	return p
}

// finish makes the Views and the Lines.
func (l *listing) finish() {
	l.makeViews()
	for _, c := range l.chunks {
		l.cut(c)
	}
}

// cut adds the lines of c. Of two marks that overlap, it keeps the first.
func (l *listing) cut(c *chunk) {
	line, at := []any{}, 0
	take := func(end int, part func(text string) any) {
		for text := range strings.Lines(c.text[at:end]) {
			text, ended := strings.CutSuffix(text, "\n")
			if text != "" {
				line = append(line, part(text))
			}
			if ended {
				l.Lines, line = append(l.Lines, line), []any{}
			}
		}
		at = end
	}
	plain := func(text string) any { return text }
	slices.SortStableFunc(c.marks, func(a, b mark) int { return cmp.Compare(a.start, b.start) })
	for _, m := range c.marks {
		if m.start >= at {
			take(m.start, plain)
			take(m.end, func(text string) any { return l.part(text, m) })
		}
	}
	if take(len(c.text), plain); len(line) > 0 {
		l.Lines = append(l.Lines, line)
	}
}

func (l *listing) part(text string, m mark) []any {
	if p := l.bySymbol[m.symbol]; p != nil {
		if m.entry = p.owner; m.kind != "heading" && !naming.EndsIn(p.symbol, p.label) {
			m.note = p.label
		}
	}
	id := 0
	if m.entry != nil {
		id = m.entry.id
	}
	switch part := []any{text, m.kind, m.key, id, m.note}; {
	case m.note != "":
		return part
	case id != 0:
		return part[:4]
	default:
		return part[:3]
	}
}
