package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// column is a figure of each row. A ratio also gets a summary.
type column struct {
	heading, format string
	value           func(*row) float64
	ratio           bool
}

func instructions(f figures) float64 { return float64(f.instructions) }
func seconds(f figures) float64      { return f.time.Seconds() }
func peak(f figures) float64         { return float64(f.peakBytes) }
func size(f figures) float64         { return float64(f.fileBytes) }

func own(heading, format string, figure func(figures) float64, unit float64) column {
	return column{heading, format, func(r *row) float64 { return figure(r.ours) / unit }, false}
}

func toNative(figure func(figures) float64) column {
	return column{"÷ ocamlopt", "%.2f", func(r *row) float64 { return figure(r.ours) / figure(r.native) }, true}
}

func toBytecode(heading string, figure func(figures) float64) column {
	return column{heading + " ÷ ocamlc", "%.3f", func(r *row) float64 { return figure(r.ours) / figure(r.bytecode) }, true}
}

func columns(s settings) []column {
	var list []column
	if !s.amd64 {
		list = append(list, own("instructions, millions", "%.1f", instructions, 1e6), toNative(instructions))
	}
	if !s.quick {
		list = append(list, own("time, s", "%.3f", seconds, 1), toNative(seconds), own("peak, MB", "%.0f", peak, 1<<20),
			column{"ocamlopt's", "%.0f", func(r *row) float64 { return peak(r.native) / (1 << 20) }, false})
	}
	list = append(list, own("size, KB", "%.0f", size, 1<<10), toNative(size))
	if !s.quick && s.bytecode {
		list = append(list, toBytecode("instructions", instructions), toBytecode("time", seconds))
	}
	return list
}

func (c column) values(rows []*row) (values []float64) {
	for _, r := range rows {
		values = append(values, c.value(r))
	}
	return values
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func table(rows []*row, s settings) string {
	if len(rows) == 0 {
		return ""
	}
	var b strings.Builder
	line := func(title string, cell func(column) string) {
		fmt.Fprintf(&b, "| %-20s |", strings.ReplaceAll(title, "|", `\|`))
		for _, c := range columns(s) {
			fmt.Fprintf(&b, " %*s |", len([]rune(c.heading)), cell(c))
		}
		b.WriteByte('\n')
	}
	summary := func(title string, of func([]float64) float64) {
		line("**"+title+"**", func(c column) string {
			if !c.ratio {
				return ""
			}
			return fmt.Sprintf(c.format, of(c.values(rows)))
		})
	}
	line("program", func(c column) string { return c.heading })
	b.WriteString("|---|" + strings.Repeat("--:|", len(columns(s))) + "\n")
	for _, r := range rows {
		line(r.title, func(c column) string { return fmt.Sprintf(c.format, c.value(r)) })
	}
	summary("geometric mean", geometricMean)
	summary("median", median)
	summary("worst", slices.Max)
	return b.String()
}

// chart draws each program's instructions as a share of ocamlopt's, least first.
func chart(rows []*row) string {
	const left, top, span, step, bar, margin = 170, 56, 480, 20, 14, 50
	ratio := toNative(instructions)
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b *row) int { return int(1e6 * (ratio.value(a) - ratio.value(b))) })
	values := ratio.values(rows)
	scale, bottom := span/max(1, slices.Max(values)), top+step*len(rows)
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
<rect width="100%%" height="100%%" fill="white"/>
<text x="10" y="22" font-size="14">Instructions executed, as a share of ocamlopt's (geometric mean %.2f; lower is better)</text>
`, left+span+margin, bottom+10, geometricMean(values))
	for i, r := range rows {
		y, width := top+step*i, scale*values[i]
		fmt.Fprintf(&b, `<text x="%d" y="%d" text-anchor="end">%s</text>`, left-8, y+bar-3, html.EscapeString(strings.ToValidUTF8(r.title, "?")))
		fmt.Fprintf(&b, `<rect x="%d" y="%d" width="%.1f" height="%d" fill="#3b6ea5"/>`, left, y, width, bar)
		fmt.Fprintf(&b, "<text x=\"%.1f\" y=\"%d\">%.2f</text>\n", left+width+5, y+bar-3, values[i])
	}
	fmt.Fprintf(&b, `<line x1="%.1f" x2="%.1[1]f" y1="%d" y2="%d" stroke="#b03030" stroke-dasharray="4 3"/>
<text x="%.1[1]f" y="%[4]d" text-anchor="middle" fill="#b03030">ocamlopt</text>
</svg>
`, left+scale, top-6, bottom, top-10)
	return b.String()
}
