package interp

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"rules_ml/compiler/internal/ir/prim"
)

// files applies a primitive on descriptors and paths.
func (s *system) files(p prim.Prim, args []value) value {
	switch p {
	case prim.SysRead:
		return result(s.descriptor(args[0].int()).read(args[1].slice(args[2], args[3])))
	case prim.SysOpen:
		return result(s.open(s.path(args[0]), args[1].int(), args[2].int()))
	case prim.SysClose:
		return result(0, s.close(args[0].int()))
	case prim.SysSeek:
		return result(s.descriptor(args[0].int()).seek(args[1].int64(), args[2].int()))
	case prim.SysKind:
		info, err := os.Stat(s.path(args[0]))
		return result(ofBool(err == nil && info.IsDir()).int(), err)
	case prim.SysRemove:
		return result(0, syscall.Unlink(s.path(args[0])))
	case prim.SysRename:
		return result(0, syscall.Rename(s.path(args[0]), s.path(args[1])))
	case prim.SysMkdir:
		return result(0, syscall.Mkdir(s.path(args[0]), uint32(args[1].int())))
	case prim.SysRmdir:
		return result(0, syscall.Rmdir(s.path(args[0])))
	case prim.SysChdir:
		return result(0, s.chdir(s.path(args[0])))
	case prim.SysGetcwd:
		return result(s.getcwd(args[0].bytes()))
	case prim.SysReaddir:
		return result(s.readdir(s.descriptor(args[0].int()).file, args[1].bytes()))
	}
	panic(unknown(p))
}

// path resolves a name against the program's directory.
func (s *system) path(v value) string {
	name := string(v.bytes())
	if name == "" || s.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	return s.Dir + "/" + name
}

func (d *descriptor) read(into []byte) (int, error) {
	if d.reader == nil {
		return 0, syscall.EBADF
	}
	n, err := io.ReadAtLeast(d.reader, into, min(len(into), 1))
	if errors.Is(err, io.EOF) {
		return 0, nil
	}
	return n, err
}

func (d *descriptor) seek(offset int64, whence int) (int, error) {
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

// open takes those of Linux's flags that all its ports share.
func (s *system) open(path string, linuxFlags, permissions int) (int, error) {
	flags := linuxFlags & 3
	for linux, host := range map[int]int{0o100: os.O_CREATE, 0o200: os.O_EXCL, 0o1000: os.O_TRUNC, 0o2000: os.O_APPEND} {
		if linuxFlags&linux != 0 {
			flags |= host
		}
	}
	file, err := os.OpenFile(path, flags, os.FileMode(permissions)&os.ModePerm)
	if err != nil {
		return 0, err
	}
	fd := slices.Index(s.descriptors, nil)
	if fd < 0 {
		fd, s.descriptors = len(s.descriptors), append(s.descriptors, nil)
	}
	s.descriptors[fd] = &descriptor{file, file, file}
	return fd, nil
}

func (s *system) chdir(path string) error {
	if path == "" {
		return syscall.ENOENT
	}
	if _, err := os.Stat(path + "/."); err != nil {
		return err
	}
	dir, err := filepath.EvalSymlinks(path)
	if err == nil {
		s.Dir = dir
	}
	return err
}

func (s *system) getcwd(into []byte) (int, error) {
	dir, err := filepath.Abs(s.Dir)
	if err == nil && len(dir) >= len(into) {
		err = syscall.ERANGE
	}
	return copy(into, dir), err
}

// readdir writes the next entry of a directory as one record of getdents64.
func (s *system) readdir(dir *os.File, into []byte) (int, error) {
	const lengthAt, nameAt = 16, 19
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
	if s.Machine.BigEndian {
		order = binary.BigEndian
	}
	order.PutUint16(record[lengthAt:], uint16(len(record)))
	copy(record[nameAt:], names[0])
	return copy(into, record), nil
}
