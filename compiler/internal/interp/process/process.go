// Package process is a Linux process as an interpreted program sees it:
// descriptors and a working directory, apart from those of the interpreter.
package process

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// Process holds a program's descriptors and directory.
type Process struct {
	dir string
	// descriptors holds nil where one is closed.
	descriptors []*descriptor
}

type descriptor struct {
	reader io.Reader
	writer io.Writer
	// file is set if the program opened it.
	file *os.File
}

// New starts a process. A nil stdin is empty, a nil output discards, and an
// empty dir is the interpreter's own directory.
func New(stdin io.Reader, stdout, stderr io.Writer, dir string) *Process {
	if stdin == nil {
		stdin = strings.NewReader("")
	}
	p := &Process{dir: dir, descriptors: []*descriptor{{reader: stdin}}}
	for _, w := range []io.Writer{stdout, stderr} {
		if w == nil {
			w = io.Discard
		}
		p.descriptors = append(p.descriptors, &descriptor{writer: w})
	}
	return p
}

// End closes the files that are still open.
func (p *Process) End() {
	for fd := range p.descriptors {
		_ = p.Close(fd) // As when a process ends, nobody is left to tell.
	}
}

// Result is what a system call returns: n, or -errno.
func Result(n int, err error) int {
	if err == nil {
		return n
	}
	errno := syscall.EIO
	errors.As(err, &errno)
	return -int(errno)
}

// descriptor returns an open descriptor, or else one that can do nothing.
func (p *Process) descriptor(fd int) *descriptor {
	if fd < 0 || fd >= len(p.descriptors) || p.descriptors[fd] == nil {
		return &descriptor{}
	}
	return p.descriptors[fd]
}

// Path resolves a name against the working directory.
func (p *Process) Path(name string) string {
	if name == "" || p.dir == "" || filepath.IsAbs(name) {
		return name
	}
	return p.dir + "/" + name
}

// Open takes those of Linux's flags that all its ports share.
func (p *Process) Open(name string, linuxFlags, permissions int) (int, error) {
	flags := linuxFlags & 3
	for linux, host := range map[int]int{0o100: os.O_CREATE, 0o200: os.O_EXCL, 0o1000: os.O_TRUNC, 0o2000: os.O_APPEND} {
		if linuxFlags&linux != 0 {
			flags |= host
		}
	}
	file, err := os.OpenFile(p.Path(name), flags, os.FileMode(permissions)&os.ModePerm)
	if err != nil {
		return 0, err
	}
	fd := slices.Index(p.descriptors, nil)
	if fd < 0 {
		fd, p.descriptors = len(p.descriptors), append(p.descriptors, nil)
	}
	p.descriptors[fd] = &descriptor{file, file, file}
	return fd, nil
}

// Close closes a descriptor.
func (p *Process) Close(fd int) error {
	d := p.descriptor(fd)
	if d.reader == nil && d.writer == nil {
		return syscall.EBADF
	}
	p.descriptors[fd] = nil
	if d.file != nil {
		return d.file.Close()
	}
	return nil
}

// Read reads at least one byte, or none at the end of the file.
func (p *Process) Read(fd int, into []byte) (int, error) {
	r := p.descriptor(fd).reader
	if r == nil {
		return 0, syscall.EBADF
	}
	n, err := io.ReadAtLeast(r, into, min(len(into), 1))
	if errors.Is(err, io.EOF) {
		return 0, nil
	}
	return n, err
}

// Write fails only if it writes nothing.
func (p *Process) Write(fd int, data []byte) (int, error) {
	w := p.descriptor(fd).writer
	if w == nil {
		return 0, syscall.EBADF
	}
	n, err := w.Write(data)
	if n > 0 {
		return n, nil
	}
	return 0, err
}

// Lseek moves in a file, and returns the new offset.
func (p *Process) Lseek(fd int, offset int64, whence int) (int, error) {
	d := p.descriptor(fd)
	if d.reader == nil && d.writer == nil {
		return 0, syscall.EBADF
	}
	for _, stream := range []any{d.reader, d.writer} {
		if file, ok := stream.(*os.File); ok {
			at, err := file.Seek(offset, whence)
			return int(at), err
		}
	}
	return 0, syscall.ESPIPE
}

// Seek64 is Lseek on an offset of eight bytes, which it replaces by the new one.
func (p *Process) Seek64(fd int, offset []byte, whence int, bigEndian bool) error {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	at, err := p.Lseek(fd, int64(order.Uint64(offset)), whence)
	if err == nil {
		order.PutUint64(offset, uint64(at))
	}
	return err
}

// Chdir changes the working directory.
func (p *Process) Chdir(name string) error {
	if name == "" {
		return syscall.ENOENT
	}
	if _, err := os.Stat(p.Path(name) + "/."); err != nil {
		return err
	}
	dir, err := filepath.EvalSymlinks(p.Path(name))
	if err == nil {
		p.dir = dir
	}
	return err
}

// Getcwd writes the working directory's path, with room to spare for a zero byte, and returns its length.
func (p *Process) Getcwd(into []byte) (int, error) {
	dir, err := filepath.Abs(p.dir)
	if err == nil && len(dir) >= len(into) {
		err = syscall.ERANGE
	}
	return copy(into, dir), err
}

// Readdir writes the next entry of a directory as one record of getdents64.
func (p *Process) Readdir(fd int, into []byte, bigEndian bool) (int, error) {
	const lengthAt, nameAt = 16, 19
	dir := p.descriptor(fd).file
	if dir == nil {
		return 0, syscall.EBADF
	}
	names, err := dir.Readdirnames(1)
	if errors.Is(err, io.EOF) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	record := make([]byte, (nameAt+len(names[0])+8)&^7)
	if len(record) > len(into) {
		return 0, syscall.EINVAL
	}
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	order.PutUint16(record[lengthAt:], uint16(len(record)))
	copy(record[nameAt:], names[0])
	return copy(into, record), nil
}
