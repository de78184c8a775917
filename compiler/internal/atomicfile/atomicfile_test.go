package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestAFailureChangesNothing(t *testing.T) {
	dir := t.TempDir()
	first := filepath.Join(dir, "first")
	if err := Write(File{Path: first, Data: []byte("old")}); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{filepath.Join(dir, "missing", "second"), dir} {
		err := Write(File{Path: first, Data: []byte("new")}, File{Path: bad})
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+bad+": ") || strings.Contains(err.Error(), ".mlc-") {
			t.Errorf("got %v", err)
		}
		if entries, _ := os.ReadDir(dir); len(entries) != 1 || content(t, first) != "old" {
			t.Errorf("the folder holds %v, and the first file %q", entries, content(t, first))
		}
	}
}

func TestALinkIsFollowed(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := Write(File{Path: target}); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil {
		t.Fatal(err)
	}
	if err := Write(File{Path: link, Data: []byte("new"), Executable: true}); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(target); err != nil || info.Mode()&0o100 == 0 || content(t, target) != "new" {
		t.Errorf("the target is %v, %v", info, err)
	}
}
