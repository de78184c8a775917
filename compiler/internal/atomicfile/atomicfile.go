// Package atomicfile writes files so that a reader sees the old content or the
// new, and never a part.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// File is something to write.
type File struct {
	Path       string
	Data       []byte
	Executable bool
}

// Write writes all the files beside their places, and only then moves them
// there. A path that names a device or a pipe, such as /dev/stdout, is written to directly.
func Write(files ...File) error {
	var moves []move
	defer func() {
		for _, m := range moves {
			_ = os.Remove(m.from) // The first fault is the one to report.
		}
	}()
	for _, f := range files {
		m, err := stage(f)
		if m.from != "" {
			moves = append(moves, m)
		}
		if err != nil {
			return cannotWrite(f.Path, err)
		}
	}
	for ; len(moves) > 0; moves = moves[1:] {
		if err := os.Rename(moves[0].from, moves[0].to); err != nil {
			return cannotWrite(moves[0].to, err)
		}
	}
	return nil
}

type move struct{ from, to string }

func stage(f File) (move, error) {
	mode := fs.FileMode(0o666)
	if f.Executable {
		mode = 0o777
	}
	if info, err := os.Stat(f.Path); err == nil && !info.Mode().IsRegular() {
		return move{}, os.WriteFile(f.Path, f.Data, mode)
	}
	// A link stays a link: it is the file at its end that changes.
	place, err := filepath.EvalSymlinks(f.Path)
	if err != nil {
		place = f.Path
	}
	// Unlike os.CreateTemp, this leaves the mode to the user's umask.
	temporary := filepath.Join(filepath.Dir(place), fmt.Sprintf(".mlc-%016x", rand.Uint64()))
	out, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return move{}, err
	}
	_, err = out.Write(f.Data)
	return move{temporary, place}, errors.Join(err, out.Close())
}

// cannotWrite reports a fault under the user's name for the file, not the temporary one.
func cannotWrite(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
