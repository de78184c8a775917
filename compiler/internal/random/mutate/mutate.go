// Package mutate makes small changes to real sources, and compares what the
// front end and ocamlc say of the results.
//
//	let n = List.length l   ⇒   let n = List.length n   ⇒   both refuse it at that line
package mutate

import (
	"math/rand/v2"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/lexer"
)

// groups are words and marks that may stand for one another. An empty one is left out.
var groups = [][]string{
	{"rec", ""}, {"mutable", ""}, {"private", "virtual", ""}, {"lazy", ""}, {"[", "[<", "[>"}, {":", ":>"}, {"=", ":="}, {"*", "->"},
	{",", ";", "::"}, {"+", "-", "+."}, {"include", "open"}, {"match", "try"}, {"method", "val"}, {"`", ""}, {"..", ""},
}

var literals = []string{"0", "1.5", `"s"`, "'c'", "()", "[]", "None", "`A", "(fun x -> x)", "(assert false)"}

// reach is how many tokens away a name may come from.
const reach = 60

// text is a source and its tokens, of which there is at least one.
type text struct {
	source string
	tokens []lexer.Token
}

func read(file *diag.File) (t text, err error) {
	defer diag.Catch(&err)
	t.source = file.Text
	l := lexer.New(file)
	for token := l.Next(); token.Kind != lexer.EOF; token = l.Next() {
		t.tokens = append(t.tokens, token)
	}
	return t, nil
}

// edit replaces the bytes from start to end.
type edit struct {
	start, end int32
	by         string
}

func (t text) spelling(i int) string { return t.source[t.tokens[i].Start:t.tokens[i].End] }

func (t text) apply(e edit) string { return t.source[:e.start] + " " + e.by + " " + t.source[e.end:] }

// anyEdit picks one, which may change nothing or break the syntax.
func (t text) anyEdit(r *rand.Rand) edit {
	i := r.IntN(len(t.tokens))
	token, next := t.tokens[i], min(i+1, len(t.tokens)-1)
	e := edit{start: token.Start, end: token.End}
	group := slices.IndexFunc(groups, func(g []string) bool { return slices.Contains(g, t.spelling(i)) })
	switch choice := r.IntN(12); {
	case choice == 0:
	case choice == 1:
		e.end, e.by = t.tokens[next].End, t.spelling(next)+" "+t.spelling(i)
	case choice == 2:
		e.end = t.tokens[min(i+1+r.IntN(8), len(t.tokens)-1)].End
	case group >= 0:
		e.by = groups[group][r.IntN(len(groups[group]))]
	case choice == 3 || token.Kind == lexer.Int || token.Kind == lexer.String:
		e.by = literals[r.IntN(len(literals))]
	case choice == 4:
		e.by = "_"
	default:
		e.by = t.namesake(r, i)
	}
	return e
}

// namesake picks a token of the same kind as one, nearby.
func (t text) namesake(r *rand.Rand, i int) string {
	var candidates []int
	for j := max(i-reach, 0); j < min(i+reach, len(t.tokens)); j++ {
		if t.tokens[j].Kind == t.tokens[i].Kind {
			candidates = append(candidates, j)
		}
	}
	return t.spelling(candidates[r.IntN(len(candidates))])
}

// line gives that of an offset, from 1.
func (t text) line(offset int32) int { return 1 + strings.Count(t.source[:offset], "\n") }
