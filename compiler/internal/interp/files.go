package interp

import (
	"os"
	"syscall"

	"rules_ml/compiler/internal/ir/prim"
)

// files applies a primitive on descriptors and paths.
func (s *system) files(p prim.Prim, args []value) value {
	path := func(i int) string { return s.Path(string(args[i].bytes())) }
	switch p {
	case prim.SysRead:
		return result(s.Read(args[0].int(), args[1].slice(args[2], args[3])))
	case prim.SysOpen:
		return result(s.Open(string(args[0].bytes()), args[1].int(), args[2].int()))
	case prim.SysClose:
		return result(0, s.Close(args[0].int()))
	case prim.SysSeek:
		return result(s.Lseek(args[0].int(), args[1].int64(), args[2].int()))
	case prim.SysSeek64:
		return result(0, s.Seek64(args[0].int(), args[1].slice(ofInt(0), ofInt(8)), args[2].int(), s.Machine.BigEndian))
	case prim.SysKind:
		info, err := os.Stat(path(0))
		return result(ofBool(err == nil && info.IsDir()).int(), err)
	case prim.SysRemove:
		return result(0, syscall.Unlink(path(0)))
	case prim.SysRename:
		return result(0, syscall.Rename(path(0), path(1)))
	case prim.SysMkdir:
		return result(0, syscall.Mkdir(path(0), uint32(args[1].int())))
	case prim.SysRmdir:
		return result(0, syscall.Rmdir(path(0)))
	case prim.SysChdir:
		return result(0, s.Chdir(string(args[0].bytes())))
	case prim.SysGetcwd:
		return result(s.Getcwd(args[0].bytes()))
	case prim.SysReaddir:
		return result(s.Readdir(args[0].int(), args[1].bytes(), s.Machine.BigEndian))
	}
	panic(unknown(p))
}
