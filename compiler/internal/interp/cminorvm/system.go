package cminorvm

import (
	"crypto/rand"
	"encoding/binary"
	"os"
	"slices"
	"syscall"
	"time"

	"rules_ml/compiler/internal/interp/process"
)

// builtin is a routine of the runtime's start-up code.
type builtin uint8

const (
	notBuiltin builtin = iota
	runOnStack
	systemCall
	probeStack
	faultEntry
	signalEntry
	signalReturn
)

var builtins = []struct {
	id     builtin
	name   string
	params int
}{
	{runOnStack, "run_on_stack", 2}, {systemCall, "system_call", 7}, {probeStack, "probe_stack", 0},
	{faultEntry, "fault_entry", 2}, {signalEntry, "signal_entry", 3}, {signalReturn, "signal_return", 0},
}

const (
	// faultSymbol is the runtime's handler of a fault. It takes the address.
	faultSymbol = "runtime_fault"
	probeBytes  = 4096
)

func (m *machine) callBuiltin(b builtin, base int32, block, sp uint32) {
	switch args := m.values; b {
	case runOnStack:
		top := uint32(args[0])
		for m.stackFloor = top; m.memory.pages[(m.stackFloor-1)>>pageShift].writable != 0; {
			m.stackFloor -= pageBytes
		}
		m.callers = nil
		m.enter(m.program.function(uint32(args[1])), base, block, top)
	case systemCall:
		m.values = append(args[:0], word(int64(m.systemCall(args[6], uint32(args[0]), uint32(args[1]), uint32(args[2]), uint32(args[3]), uint32(args[4])))))
		m.leave()
	case probeStack:
		if sp-m.stackFloor < probeBytes {
			m.overflow(base, block)
		} else {
			m.leave()
		}
	default:
		panic(stuck("only the system may call the handler of a signal"))
	}
}

// writeArguments lays out the arguments and the environment as Linux does, and returns their address.
func (m *machine) writeArguments() int64 {
	var text []byte
	for _, s := range slices.Concat(m.config.Args, m.config.Env) {
		text = append(append(text, s...), 0)
	}
	next := uint64(m.memory.addStatic(len(text)))
	m.memory.write(uint32(next), text)
	words := []uint64{uint64(len(m.config.Args))}
	for _, list := range [][]string{m.config.Args, m.config.Env} {
		for _, s := range list {
			words, next = append(words, next), next+uint64(len(s)+1)
		}
		words = append(words, 0)
	}
	start := m.memory.addStatic(wordBytes * len(words))
	for i, w := range words {
		m.memory.store(start+wordBytes*uint32(i), wordBytes, w)
	}
	return int64(start)
}

// The system calls, as runtime/ppc32/linux.cm numbers them.
const (
	sysRead         = 3
	sysWrite        = 4
	sysOpen         = 5
	sysClose        = 6
	sysUnlink       = 10
	sysChdir        = 12
	sysLseek        = 19
	sysRename       = 38
	sysMkdir        = 39
	sysRmdir        = 40
	sysMmap         = 90
	sysMunmap       = 91
	sysMprotect     = 125
	sysLlseek       = 140
	sysSigaction    = 173
	sysGetcwd       = 182
	sysSigaltstack  = 185
	sysStat         = 195
	sysGetdents     = 202
	sysMadvise      = 205
	sysExit         = 234
	sysClockGettime = 246
	sysGetrandom    = 359
)

// systemCall returns the result, or -errno.
func (m *machine) systemCall(number int64, a, b, c, d, e uint32) int {
	switch number {
	case sysExit:
		panic(halt{exit: int(a & 0xff)})
	case sysMmap:
		if start := m.memory.addMapping(a, b); start != 0 {
			return int(start)
		}
		return -int(syscall.ENOMEM)
	case sysMunmap:
		clear(m.memory.span(a, b))
	case sysMprotect:
		m.memory.protect(a, b, c&1 != 0, c&2 != 0)
	case sysMadvise:
		m.memory.discard(a, b)
	case sysSigaction, sysSigaltstack:
	case sysClockGettime:
		now := time.Duration(time.Now().UnixNano())
		if a != 0 {
			now = time.Since(m.started)
		}
		m.memory.store(b, wordBytes, uint64(now/time.Second))
		m.memory.store(b+wordBytes, wordBytes, uint64(now%time.Second))
	case sysLlseek:
		at, err := m.process.Lseek(int(int32(a)), int64(b)<<32|int64(c), int(e))
		if err == nil {
			m.memory.write(d, binary.BigEndian.AppendUint64(nil, uint64(at)))
		}
		return process.Result(0, err)
	case sysGetrandom:
		return process.Result(m.into(a, b, rand.Read))
	default:
		return process.Result(m.onDescriptor(number, a, b, c))
	}
	return 0
}

// into lets fill write at most size bytes at address.
func (m *machine) into(address, size uint32, fill func([]byte) (int, error)) (int, error) {
	buffer := m.memory.read(address, size)
	n, err := fill(buffer)
	m.memory.write(address, buffer[:n])
	return n, err
}

func (m *machine) onDescriptor(number int64, a, b, c uint32) (int, error) {
	switch p, fd := m.process, int(int32(a)); number {
	case sysRead:
		return m.into(b, c, func(buffer []byte) (int, error) { return p.Read(fd, buffer) })
	case sysWrite:
		return p.Write(fd, m.memory.read(b, c))
	case sysClose:
		return 0, p.Close(fd)
	case sysLseek:
		return p.Lseek(fd, int64(int32(b)), int(c))
	case sysGetdents:
		return m.into(b, c, func(buffer []byte) (int, error) { return p.Readdir(fd, buffer, true) })
	default:
		return m.onPath(number, a, b, c)
	}
}

func (m *machine) onPath(number int64, a, b, c uint32) (int, error) {
	path := func(address uint32) string { return m.process.Path(m.memory.text(address)) }
	switch number {
	case sysOpen:
		return m.process.Open(m.memory.text(a), int(b), int(c))
	case sysUnlink:
		return 0, syscall.Unlink(path(a))
	case sysRename:
		return 0, syscall.Rename(path(a), path(b))
	case sysMkdir:
		return 0, syscall.Mkdir(path(a), b)
	case sysRmdir:
		return 0, syscall.Rmdir(path(a))
	case sysChdir:
		return 0, m.process.Chdir(m.memory.text(a))
	case sysGetcwd:
		n, err := m.into(a, b, m.process.Getcwd)
		return n + 1, err
	case sysStat:
		return 0, m.stat(path(a), b)
	}
	return 0, syscall.ENOSYS
}

// stat writes only whether the file is a directory.
func (m *machine) stat(path string, record uint32) error {
	const modeAt, directory = 16, 0x4000
	info, err := os.Stat(path)
	m.memory.store(record+modeAt, wordBytes, uint64(directory*truth(err == nil && info.IsDir())))
	return err
}
