package cache

import (
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"fmt"
	"io"
	"os"
)

// compilerIdentity changes whenever the running program does. It is the digest
// that the go command stamps on an executable, or else one of the whole file.
func compilerIdentity() (string, error) {
	// This names the running program even after its file has been replaced.
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		path, _ := os.Executable()
		if file, err = os.Open(path); err != nil {
			return "", err
		}
	}
	defer func() { _ = file.Close() }()
	if id := buildID(file); id != nil {
		return string(id), nil
	}
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return string(digest.Sum(nil)), err
}

func buildID(executable io.ReaderAt) []byte {
	file, err := elf.NewFile(executable)
	if err != nil {
		return nil
	}
	note := file.Section(".note.go.buildid")
	if note == nil {
		return nil
	}
	// A real identifier is four digests. Other builders leave a fixed word.
	if id, err := note.Data(); err == nil && bytes.Count(id, []byte("/")) >= 3 {
		return id
	}
	return nil
}

// FileIdentity changes when the file at path is replaced, as by an upgrade.
func FileIdentity(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return path
	}
	return fmt.Sprint(path, " ", info.Size(), info.ModTime().UnixNano())
}
