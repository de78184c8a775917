package diag

import (
	"sort"
	"strings"
)

// File is the text of a source file, with "\n" alone ending its lines.
type File struct {
	// Path is the file's name as the user gave it.
	Path string
	Text string

	lineStarts []int32
	directives []directive
}

// directive says that the line at index first is the given line of path.
type directive struct {
	first, line int
	path        string
}

// NewFile indexes the lines of text.
func NewFile(path, text string) *File {
	f := &File{Path: path, Text: text, lineStarts: make([]int32, 1, strings.Count(text, "\n")+1)}
	for offset := 0; ; {
		i := strings.IndexByte(text[offset:], '\n')
		if i < 0 {
			return f
		}
		offset += i + 1
		f.lineStarts = append(f.lineStarts, int32(offset))
	}
}

// Renumber records a line directive that stands at offset: the line after it is
// that line of path. Directives are recorded in the order of the text.
func (f *File) Renumber(offset int, path string, line int) {
	f.directives = append(f.directives, directive{first: f.lineIndex(offset) + 1, line: line, path: path})
}

func (f *File) lineIndex(offset int) int {
	return sort.Search(len(f.lineStarts), func(i int) bool { return int(f.lineStarts[i]) > offset }) - 1
}

// line returns the text of the line at index i, and its offset.
func (f *File) line(i int) (string, int) {
	start, end := int(f.lineStarts[i]), len(f.Text)
	if i+1 < len(f.lineStarts) {
		end = int(f.lineStarts[i+1]) - 1
	}
	return f.Text[start:end], start
}

// Position is a place as people and editors name it. Lines count from 1, and
// columns count bytes from 0.
type Position struct {
	Path         string
	Line, Column int
}

// Position finds offset, with regard to line directives.
func (f *File) Position(offset int) Position {
	i := f.lineIndex(offset)
	p := Position{Path: f.Path, Line: i + 1, Column: offset - int(f.lineStarts[i])}
	if n := sort.Search(len(f.directives), func(n int) bool { return f.directives[n].first > i }); n > 0 {
		d := f.directives[n-1]
		p.Path, p.Line = d.path, d.line+i-d.first
	}
	return p
}

// Span is the bytes of File from Start up to End. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int32
}

// WholeFile stands for the file at path, but for no place in it.
func WholeFile(path string) Span { return Span{File: NewFile(path, ""), Start: -1, End: -1} }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{File: s.File, Start: s.Start, End: last.End} }

// Position returns where s starts.
func (s Span) Position() Position {
	switch {
	case s.File == nil:
		return Position{}
	case s.Start < 0:
		return Position{Path: s.File.Path, Line: 1}
	default:
		return s.File.Position(int(s.Start))
	}
}

// Text returns the source text in s.
func (s Span) Text() string {
	if s.File == nil || s.Start < 0 {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}
