// Package cache keeps what the compiler makes of its own standard library and
// runtime in the user's cache folder.
//
// The cache only ever saves time. An entry that is missing or damaged is made
// again, and a folder that cannot be written is done without.
package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/pb"
)

const (
	kind   = "cache"
	suffix = ".entry"
	// lifetime is how long an entry stays, which bounds what old compilers leave behind.
	lifetime = 14 * 24 * time.Hour
)

// Cache is a folder of entries. The zero Cache keeps nothing.
type Cache struct {
	dir, compiler string
}

// Open returns the running compiler's cache: the folder that ML_CACHE names,
// or else mlc in the user's cache folder.
func Open() Cache {
	dir := os.Getenv("ML_CACHE")
	if dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return Cache{}
		}
		dir = filepath.Join(base, "mlc")
	}
	compiler, err := compilerIdentity()
	if err != nil || os.MkdirAll(dir, 0o777) != nil {
		return Cache{}
	}
	return Cache{dir, compiler}
}

// Get returns the files that build gives for key. Processes that want the same
// entry at once wait for the first.
func (c Cache) Get(key []string, build func() ([][]byte, error)) ([][]byte, error) {
	if c.dir == "" {
		return build()
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q %q", c.compiler, key))
	name := hex.EncodeToString(digest[:16])
	if files, ok := c.read(name); ok {
		return files, nil
	}
	defer c.lock(name)()
	if files, ok := c.read(name); ok {
		return files, nil
	}
	files, err := build()
	if err == nil {
		c.write(name, files)
	}
	return files, err
}

func (c Cache) path(name string) string { return filepath.Join(c.dir, name+suffix) }

func (c Cache) read(name string) (files [][]byte, ok bool) {
	data, err := os.ReadFile(c.path(name))
	entry := &pb.CacheEntry{}
	if err != nil || envelope.Open(data, kind, entry) != nil || entry.Key != name {
		return nil, false
	}
	return entry.Outputs, true
}

func (c Cache) write(name string, files [][]byte) {
	entry := &pb.CacheEntry{Key: name, Outputs: files}
	if data, err := envelope.Seal(kind, entry); err == nil && atomicfile.Write(atomicfile.File{Path: c.path(name), Data: data}) == nil {
		c.prune()
	}
}

// lock waits for its turn to make an entry. Without the lock, work is merely repeated.
func (c Cache) lock(name string) (unlock func()) {
	file, err := os.OpenFile(c.path(name+".lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return func() {}
	}
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
	return func() {
		_ = os.Remove(file.Name())
		_ = file.Close()
	}
}

func (c Cache) prune() {
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !strings.HasSuffix(e.Name(), suffix) }) {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > lifetime {
			_ = os.Remove(filepath.Join(c.dir, entry.Name()))
		}
	}
}
