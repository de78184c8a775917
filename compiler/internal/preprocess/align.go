package preprocess

import (
	"regexp"
	"slices"
	"sort"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/lexer"
)

// Words are compared, and not tokens, since the original need not be OCaml.
var word = regexp.MustCompile(`[A-Za-z0-9_']+|[^\s()]`)

// words returns those of a text, and the line of each, from 1.
func words(text string) (all []string, lines []int) {
	for i, line := range strings.Split(text, "\n") {
		for _, w := range word.FindAllString(line, -1) {
			all, lines = append(all, w), append(lines, i+1)
		}
	}
	return all, lines
}

// realign gives each line of output the number of the first of its words that the original
// has too. A line that is all the tool's own gets the number of the line before.
func realign(original, output, path string) string {
	old, oldLines := words(original)
	made, madeLines := words(output)
	origins := map[int]int{}
	match(old, made, 0, 0, func(i, j int) {
		if origins[madeLines[j]] == 0 {
			origins[madeLines[j]] = oldLines[i]
		}
	})
	var b strings.Builder
	safe, next, last := tokenLines(output), 1, 1
	for i, line := range strings.SplitAfter(output, "\n") {
		if origins[i+1] != 0 {
			last = origins[i+1]
		}
		if safe[i+1] && next != last {
			b.WriteString(lineDirective(last, path))
			next = last
		}
		b.WriteString(line)
		next++
	}
	return b.String()
}

// tokenLines finds the lines that begin with a token, and so not inside a string or a comment.
func tokenLines(text string) (lines map[int]bool) {
	lines = map[int]bool{}
	var fault error // The compiler will meet it again.
	defer diag.Catch(&fault)
	file := diag.NewFile("", text)
	for l := lexer.New(file); ; {
		token := l.Next()
		if token.Kind == lexer.EOF {
			return lines
		}
		at := file.Position(int(token.Start))
		if strings.TrimLeft(text[int(token.Start)-at.Column:token.Start], " \t") == "" {
			lines[at.Line] = true
		}
	}
}

// match pairs equal words of a and b, in order, which begin at the places i and j of their texts. It is
// Cohen's patience method: the words that both have equally often fix the rest.
func match(a, b []string, i, j int, pair func(i, j int)) {
	for ; len(a) > 0 && len(b) > 0 && a[0] == b[0]; a, b, i, j = a[1:], b[1:], i+1, j+1 {
		pair(i, j)
	}
	common := 0
	for common < min(len(a), len(b)) && a[len(a)-1-common] == b[len(b)-1-common] {
		common++
	}
	a, b = a[:len(a)-common], b[:len(b)-common]
	if fixed := anchors(a, b); fixed != nil {
		var from anchor
		for _, to := range append(fixed, anchor{len(a), len(b)}) {
			match(a[from.i:to.i], b[from.j:to.j], i+from.i, j+from.j, pair)
			from = to
		}
	}
	for n := range common {
		pair(i+len(a)+n, j+len(b)+n)
	}
}

type anchor struct{ i, j int }

// anchors returns the longest rising chain of the pairs of words that a and b have equally often.
func anchors(a, b []string) []anchor {
	places, counts := map[string][]int{}, map[string]int{}
	for i, w := range a {
		places[w] = append(places[w], i)
	}
	for _, w := range b {
		counts[w]++
	}
	type link struct {
		anchor
		before *link
	}
	// The nth of ends is the least last link of the chains of n+1 links.
	var ends []*link
	for j, w := range b {
		if len(places[w]) != counts[w] {
			continue
		}
		l := &link{anchor: anchor{places[w][0], j}}
		places[w], counts[w] = places[w][1:], counts[w]-1
		n := sort.Search(len(ends), func(n int) bool { return ends[n].i > l.i })
		if n > 0 {
			l.before = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, nil)
		}
		ends[n] = l
	}
	if ends == nil {
		return nil
	}
	var chain []anchor
	for l := ends[len(ends)-1]; l != nil; l = l.before {
		chain = append(chain, l.anchor)
	}
	slices.Reverse(chain)
	return chain
}
