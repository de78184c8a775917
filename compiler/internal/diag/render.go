package diag

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// maxLines bounds the lines that are quoted, and maxWidth the bytes of each.
	maxLines = 10
	maxWidth = 200
	ellipsis = "..."
)

// Error renders d in full, with no newline at the end.
func (d *Diagnostic) Error() string {
	var b strings.Builder
	writePlace(&b, d.Span)
	if d.Warning == 0 {
		b.WriteString("Error: " + strings.ReplaceAll(d.Message, "\n", "\n       "))
	} else {
		b.WriteString(d.heading() + ": " + d.Message)
	}
	if d.Suggestion != "" {
		b.WriteString("\nHint: " + d.Suggestion)
	}
	for _, note := range d.Notes {
		b.WriteByte('\n')
		writePlace(&b, note.Span)
		b.WriteString("  " + strings.ReplaceAll(note.Message, "\n", "\n  "))
	}
	return b.String()
}

// heading says which warning or alert d is.
func (d *Diagnostic) heading() string {
	kind, which := "Warning", strconv.Itoa(int(d.Warning))
	if d.Alert != "" {
		kind, which = "Alert", d.Alert
	} else if name := d.Warning.Name(); name != "" {
		which += " [" + name + "]"
	}
	if d.Fatal {
		return "Error (" + strings.ToLower(kind) + " " + which + ")"
	}
	return kind + " " + which
}

// String names s as the first line of a diagnostic does, less the colon.
func (s Span) String() string {
	if s.File == nil {
		return ""
	}
	start := s.Position()
	if s.Start < 0 {
		return fmt.Sprintf(`File "%s", line 1`, start.Path)
	}
	end := s.File.Position(int(s.End))
	lines := fmt.Sprintf("line %d", start.Line)
	if end.Line != start.Line {
		lines = fmt.Sprintf("lines %d-%d", start.Line, end.Line)
	}
	return fmt.Sprintf(`File "%s", %s, characters %d-%d`, start.Path, lines, start.Column, end.Column)
}

func writePlace(b *strings.Builder, s Span) {
	if s.File == nil {
		return
	}
	b.WriteString(s.String() + ":\n")
	if s.Start < 0 {
		return
	}
	first, last := s.File.lineIndex(int(s.Start)), s.File.lineIndex(int(s.End))
	if first == last {
		writeMarkedLine(b, s, first)
	} else {
		writeLines(b, s, first, last)
	}
}

// writeMarkedLine quotes the line that holds s, with carets under s.
func writeMarkedLine(b *strings.Builder, s Span, index int) {
	text, offset := s.File.line(index)
	if text == "" {
		return
	}
	start, end := int(s.Start)-offset, int(s.End)-offset
	before, marked, after := text[:start], text[start:end], text[end:]
	if len(text) > maxWidth {
		before, marked, after = tail(before, maxWidth/4), head(marked, maxWidth/2), head(after, maxWidth/4)
		if len(marked) < end-start {
			after = ""
		}
	}
	number := strconv.Itoa(s.Position().Line)
	fmt.Fprintf(b, "%s | %s\n", number, printable(before+marked+after))
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, number+" | "+before)
	b.WriteString(indent + strings.Repeat("^", max(1, utf8.RuneCountInString(marked))) + "\n")
}

// writeLines quotes the lines of s, with dots in place of what lies outside it.
func writeLines(b *strings.Builder, s Span, first, last int) {
	width := len(strconv.Itoa(s.File.Position(int(s.End)).Line))
	for i := first; i <= last; i++ {
		if last-first >= maxLines && i == first+maxLines/2 {
			b.WriteString(ellipsis + "\n")
			i = last - maxLines/2 + 2
		}
		text, offset := s.File.line(i)
		start, end := max(int(s.Start)-offset, 0), min(int(s.End)-offset, len(text))
		quoted := dots(text[:start]) + head(text[start:end], maxWidth) + dots(text[end:])
		fmt.Fprintf(b, "%*d | %s\n", width, s.File.Position(offset).Line, printable(quoted))
	}
}

func dots(hidden string) string {
	return strings.Repeat(".", min(utf8.RuneCountInString(hidden), maxWidth/4))
}

// head shortens s to about its first n bytes.
func head(s string, n int) string {
	if len(s) <= n+len(ellipsis) {
		return s
	}
	return strings.ToValidUTF8(s[:n], "") + ellipsis
}

// tail shortens s to about its last n bytes.
func tail(s string, n int) string {
	if len(s) <= n+len(ellipsis) {
		return s
	}
	return ellipsis + strings.ToValidUTF8(s[len(s)-n:], "")
}

// printable keeps control characters and malformed text from the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}
