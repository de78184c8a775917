package main

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func sampleRows() (rows []*row) {
	for i, count := range []int64{25, 400, 80} {
		rows = append(rows, &row{
			title: []string{"a<&>", "b", "c"}[i],
			ours:  figures{instructions: count, fileBytes: 1}, native: figures{instructions: 100, fileBytes: 10},
		})
	}
	return rows
}

func TestSummaries(t *testing.T) {
	text := strings.Join(strings.Fields(table(sampleRows(), settings{quick: true})), " ")
	for _, want := range []string{"**geometric mean** | | 0.93 | | 0.10 |", "**median** | | 0.80 |", "**worst** | | 4.00 |"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %s", want, text)
		}
	}
}

func TestChartIsXMLWithTitlesAsText(t *testing.T) {
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(chart(sampleRows())), &svg); err != nil {
		t.Fatal(err)
	}
	if want := []string{"a<&>", "0.25", "c", "0.80", "b", "4.00", "ocamlopt"}; !slices.Equal(svg.Texts[1:], want) {
		t.Errorf("got %q", svg.Texts)
	}
}
