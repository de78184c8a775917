package cache

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// fixture counts the builds that a cache asks for.
type fixture struct {
	*testing.T
	Cache
	builds atomic.Int32
}

func open(t *testing.T, dir string) *fixture {
	t.Setenv("ML_CACHE", dir)
	return &fixture{T: t, Cache: Open()}
}

func (f *fixture) get(key string) {
	files, err := f.Get([]string{key}, func() ([][]byte, error) {
		f.builds.Add(1)
		return [][]byte{[]byte(key), []byte("second")}, nil
	})
	if err != nil || len(files) != 2 || string(files[0]) != key {
		f.Errorf("got %q, %v", files, err)
	}
}

func (f *fixture) wantBuilds(n int32) {
	f.Helper()
	if got := f.builds.Load(); got != n {
		f.Errorf("%d builds, want %d", got, n)
	}
}

func (f *fixture) entries() []string {
	paths, _ := filepath.Glob(filepath.Join(f.dir, "*"))
	return paths
}

func TestAnEntryIsMadeOnceForAKeyAndACompiler(t *testing.T) {
	f := open(t, t.TempDir())
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() { f.get("a") })
	}
	group.Wait()
	f.wantBuilds(1)
	f.get("b")
	f.compiler += "'"
	f.get("a")
	f.wantBuilds(3)
}

func TestADamagedEntryIsMadeAgain(t *testing.T) {
	f := open(t, t.TempDir())
	f.get("a")
	if err := os.Truncate(f.entries()[0], 30); err != nil {
		t.Fatal(err)
	}
	f.get("a")
	f.get("a")
	f.wantBuilds(2)
}

func TestAnUnusableFolderIsDoneWithout(t *testing.T) {
	f := open(t, filepath.Join(os.DevNull, "cache"))
	f.get("a")
	f.get("a")
	f.wantBuilds(2)
}

func TestAFailureIsNotKept(t *testing.T) {
	f := open(t, t.TempDir())
	if _, err := f.Get([]string{"a"}, func() ([][]byte, error) { return nil, os.ErrInvalid }); !errors.Is(err, os.ErrInvalid) {
		t.Errorf("got %v", err)
	}
	f.get("a")
	f.wantBuilds(1)
}

func TestOnlyOldEntriesArePruned(t *testing.T) {
	f := open(t, t.TempDir())
	f.get("old")
	foreign := filepath.Join(f.dir, "notes.txt")
	if err := os.WriteFile(foreign, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	long := time.Now().Add(-2 * lifetime)
	for _, path := range f.entries() {
		if err := os.Chtimes(path, long, long); err != nil {
			t.Fatal(err)
		}
	}
	f.get("new")
	if left := f.entries(); len(left) != 2 || left[1] != foreign {
		t.Errorf("the folder holds %v", left)
	}
}
