package diag

import (
	"slices"
	"strings"
)

// maxSpelled is the length past which a name is not compared with others.
const maxSpelled = 200

// WithSpelling suggests the candidates that are nearest to the misspelt name, if
// any is near, and returns d. The order of the candidates does not matter.
func (d *Diagnostic) WithSpelling(name string, candidates []string) *Diagnostic {
	switch near := nearest(name, candidates); len(near) {
	case 0:
		return d
	case 1:
		return d.WithHint("Did you mean %s?", near[0])
	default:
		last := len(near) - 1
		return d.WithHint("Did you mean %s or %s?", strings.Join(near[:last], ", "), near[last])
	}
}

func nearest(name string, candidates []string) []string {
	if len(name) > maxSpelled {
		return nil
	}
	// A short name tolerates fewer slips than a long one.
	best := min((len(name)-1)/2, 3)
	var near []string
	for _, c := range candidates {
		if c == name || len(c) > len(name)+best || len(c) < len(name)-best {
			continue
		}
		if n := distance(name, c); n < best {
			best, near = n, []string{c}
		} else if n == best {
			near = append(near, c)
		}
	}
	slices.Sort(near)
	near = slices.Compact(near)
	return near[:min(len(near), 5)]
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, previous, row = previous, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(previous[j], row[j-1], previous[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = min(row[j], previous[j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
