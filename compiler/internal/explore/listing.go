package explore

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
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

// view is what a listing shows of an entry.
type view struct {
	// Ranges are of lines, from the first up to the second.
	Ranges [][2]int `json:"ranges"`
	// Guest is set if the ranges hold other entries' code. Lit then has the entry's own lines, if they are known.
	Guest bool  `json:"guest,omitempty"`
	Lit   []int `json:"lit,omitempty"`
}

// piece is a top-level definition or function in a listing.
type piece struct {
	symbol, label string
	lines         [2]int
	// owner is nil for data that is no entry's. Guests have code here, on those lines.
	owner  *entry
	guests map[*entry][]int
	code   bool
	// uses lists the symbols that it names.
	uses []string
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
	l.pieces = append(l.pieces, p)
	// A static function and its closure have one name.
	if l.bySymbol[p.symbol] == nil || p.code {
		l.bySymbol[p.symbol] = p
	}
	return p
}

// show gives lines to an entry, and so to those that it is part of.
func (l *listing) show(e *entry, lines [2]int) {
	for ; e != nil; e = e.parent {
		if l.Views[e.id] == nil {
			l.Views[e.id] = &view{}
		}
		l.Views[e.id].Ranges = append(l.Views[e.id].Ranges, lines)
	}
}

// finish makes the Views and the Lines.
func (l *listing) finish() {
	l.Views[0] = &view{Ranges: [][2]int{{0, l.lines}}}
	for _, p := range l.pieces {
		l.show(p.owner, p.lines)
	}
	for _, p := range l.pieces {
		for guest := range p.guests {
			// A value may keep a piece, as the cell that holds it, but its code has moved.
			if v := l.Views[guest.id]; v != nil && guest.value && isInitialiser(p.symbol) {
				v.Guest = true
			}
		}
	}
	for _, p := range l.pieces {
		for guest, lines := range p.guests {
			for e := guest; e != nil; e = e.parent {
				if l.Views[e.id] == nil {
					l.Views[e.id] = &view{Guest: true}
				}
				if v := l.Views[e.id]; v.Guest {
					v.Ranges, v.Lit = append(v.Ranges, p.lines), append(v.Lit, lines...)
				}
			}
		}
	}
	// Code comes before its data, of which there may be much.
	lateness := map[[2]int]int{}
	for _, p := range l.pieces {
		if !p.code && len(p.guests) == 0 {
			lateness[p.lines] = 1
		}
	}
	for _, v := range l.Views {
		slices.Sort(v.Lit)
		v.Ranges, v.Lit = outermost(v.Ranges), slices.Compact(v.Lit)
		slices.SortStableFunc(v.Ranges, func(a, b [2]int) int { return lateness[a] - lateness[b] })
	}
	for _, c := range l.chunks {
		l.cut(c)
	}
}

// outermost sorts ranges, and joins those that overlap.
func outermost(ranges [][2]int) (joined [][2]int) {
	slices.SortFunc(ranges, func(a, b [2]int) int { return a[0] - b[0] })
	for _, r := range ranges {
		if last := len(joined) - 1; last >= 0 && r[0] < joined[last][1] {
			joined[last][1] = max(joined[last][1], r[1])
		} else {
			joined = append(joined, r)
		}
	}
	return joined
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
