package interp

import (
	"math/rand/v2"
	"reflect"
	"syscall"
	"time"

	"rules_ml/compiler/internal/interp/process"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// system is the world as the program sees it.
type system struct {
	Config
	*process.Process
	started time.Time
}

// bufferBytes is how much output waits before it is written.
const bufferBytes = 65536

func newSystem(c Config) *system {
	return &system{c, process.New(c.Stdin, c.Stdout, c.Stderr, c.Dir), time.Now()}
}

// result is n, or -errno.
func result(n int, err error) value { return ofInt(process.Result(n, err)) }

// output applies a primitive on buffers. A buffer's one field is its descriptor, or -1.
func (s *system) output(p prim.Prim, args []value) value {
	if p == prim.OutCreate {
		return ofFields(layout.AbstractTag, args[0])
	}
	buffer := args[0].tagged(layout.AbstractTag, "an output buffer")
	switch p {
	case prim.OutBytes:
		return result(0, s.put(buffer, args[1].slice(args[2], args[3])...))
	case prim.OutChar:
		return result(0, s.put(buffer, byte(args[1].int())))
	case prim.OutFlush:
		return result(0, s.flush(buffer))
	case prim.OutPending:
		return ofInt(len(buffer.bytes))
	case prim.OutClose:
		fd := buffer.fields[0].int()
		buffer.bytes, buffer.fields[0] = nil, ofInt(-1)
		if fd < 0 {
			return unit
		}
		return result(0, s.Close(fd))
	}
	panic(unknown(p))
}

func (s *system) put(buffer *object, data ...byte) error {
	if buffer.fields[0].int() < 0 && len(data) > 0 {
		return syscall.EBADF
	}
	for len(buffer.bytes)+len(data) > bufferBytes {
		room := bufferBytes - len(buffer.bytes)
		buffer.bytes, data = append(buffer.bytes, data[:room]...), data[room:]
		if err := s.flush(buffer); err != nil {
			return err
		}
	}
	buffer.bytes = append(buffer.bytes, data...)
	return nil
}

func (s *system) flush(buffer *object) error {
	for len(buffer.bytes) > 0 {
		n, err := s.Write(buffer.fields[0].int(), buffer.bytes)
		if err != nil {
			return err
		}
		buffer.bytes = append(buffer.bytes[:0], buffer.bytes[n:]...)
	}
	return nil
}

// world applies a primitive that asks the system or the collector.
func (m *machine) world(p prim.Prim, args []value) value {
	s := m.system
	switch p {
	case prim.SysArg:
		return ofString(s.Args[args[0].int()])
	case prim.SysArgs:
		return ofInt(len(s.Args))
	case prim.SysEnv:
		return ofString(s.Env[args[0].int()])
	case prim.SysEnvs:
		return ofInt(len(s.Env))
	case prim.SysClock:
		if args[0].int() == 0 {
			return ofFloat(float64(time.Now().UnixMicro()) / 1e6)
		}
		return ofFloat(time.Since(s.started).Seconds())
	case prim.SysRandom:
		return m.wrap(rand.Int64())
	case prim.SysExit:
		m.exit = args[0].int() & 0xff
		panic(halt{})
	case prim.GcCollect:
		m.minors++
		m.majors += args[0].int()
		return unit
	case prim.GcCounter:
		return ofFloat(float64([...]int{m.words, 0, m.minors, m.majors, 0, 0, 0, 0}[args[0].int()]))
	case prim.SysCall, prim.SysSignal, prim.StoreMap:
		return result(0, syscall.ENOSYS)
	case prim.GcEpoch, prim.GcAttend, prim.WeakNextDue, prim.SysConstant, prim.SysNextSignal:
		// Here no block moves or dies, no signal comes, and no call takes a constant.
		return unit
	case prim.StoreRelease, prim.GcSample, prim.GcSampleBlock, prim.GcNextSample:
		// Go frees a store, and nothing is sampled.
		return unit
	case prim.StoreCreate:
		return newStore(args[0].int())
	case prim.CRegister, prim.CustomWrite, prim.CustomRead:
		// There is no C.
		return unit
	case prim.CCall:
		panic(stuck("a function of C is called, which only an executable can do"))
	case prim.WeakCreate:
		return ofFields(layout.AbstractTag, args[1], args[2])
	case prim.WeakGet:
		return args[0].tagged(layout.AbstractTag, "a weak cell").fields[args[1].int()]
	case prim.BlockAddress:
		const alignment = 16
		return m.wrap(int64(reflect.ValueOf(args[0].o).Pointer()/alignment) + args[0].n ^ args[0].n>>32)
	case prim.BoxedBits:
		return ofInt(map[*object]int{int32Marker: 32, int64Marker: 64, native32Marker: 34, native64Marker: 66}[args[0].o])
	case prim.BoxedNative:
		return value{args[0].n, map[int]*object{32: native32Marker, 64: native64Marker}[args[0].width()]}
	default:
		return s.files(p, args)
	}
}
