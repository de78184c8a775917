//go:build browser

package explore

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"rules_ml/compiler/internal/pipeline"
)

// long is a program of more than 5,000 lines.
func long() pipeline.Source {
	var text strings.Builder
	for i := range 1300 {
		fmt.Fprintf(&text, "let rec f%d = function\n  | [] -> %[1]d\n  | x :: rest -> x + f%[1]d rest\n\n", i)
	}
	return pipeline.Source{Path: "long.ml", Data: []byte(text.String())}
}

// TestInChromium adds testdata/checks.js to a page, and reads its verdicts from the
// document that the browser prints. The variable CHROMIUM may name the browser.
func TestInChromium(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	page := fmt.Appendf(exploreWith(options(false), sample(), long()).html, `<script type="module">%s</script>`, must(os.ReadFile("testdata/checks.js")))
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--window-size=1400,900", "--virtual-time-budget=60000", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it.
	}
	limit, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	browser := exec.CommandContext(limit, cmp.Or(os.Getenv("CHROMIUM"), "chromium"), append(args, "file://"+path)...)
	var stderr bytes.Buffer
	browser.Stderr = &stderr
	document, err := browser.Output()
	if err != nil || !bytes.Contains(document, []byte(`<body data-checked="all"`)) {
		t.Errorf("the checks did not end: %v\n%s", err, &stderr)
	}
	for _, verdict := range regexp.MustCompile(`<samp title="([^"]*)">([^<]*)</samp>`).FindAllSubmatch(document, -1) {
		t.Run(html.UnescapeString(string(verdict[1])), func(t *testing.T) {
			if len(verdict[2]) > 0 {
				t.Error(html.UnescapeString(string(verdict[2])))
			}
		})
	}
}
