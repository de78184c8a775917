package prim

// The primitives that the runtime implements. Offsets and lengths are checked
// by the standard library, not here. One that asks the system returns -errno
// on failure, and retries by itself on EINTR.
const (
	// Polymorphic comparison, on (a, b). Raises Invalid_argument on a closure.
	Compare Prim = firstRuntime + iota
	Equal
	NotEqual
	LessThan
	LessEqual
	GreaterThan
	GreaterEqual
	Hash // (meaningful, total, seed, v): the result of Hashtbl.seeded_hash_param

	StringEqual   // (a, b)
	StringCompare // (a, b): -1, 0 or 1
	BytesCreate   // (length); raises Invalid_argument "Bytes.create"
	BytesBlit     // (src, offset, dst, offset, length); may overlap
	BytesFill     // (bytes, offset, length, char)

	ArrayMake     // (length, v), flat if v is a float; raises Invalid_argument "Array.make"
	ArrayOfFloats // (length), flat and uninitialised; raises Invalid_argument "Float.Array.create"
	ArraySub      // (array, offset, length)
	ArrayAppend   // (a, b); raises Invalid_argument "Array.append" if too long
	ArrayBlit     // (src, offset, dst, offset, length); may overlap
	ArrayFlatten  // (array): a flat copy if its first element is a float, else itself

	NewBlock     // (tag, size), with unit in every field that the collector scans
	Duplicate    // (block)
	Overwrite    // (dst, src): copies tag and fields, to tie a recursive value
	NewException // (name): a constructor of an extensible type

	// Integers of any size, each an int if it fits one.
	IntegerAdd           // (a, b)
	IntegerSub           // (a, b)
	IntegerMul           // (a, b)
	IntegerQuotient      // (a, b), b not 0: rounded towards zero
	IntegerRemainder     // (a, b), b not 0
	IntegerDivide        // (a, b), b not 0: the pair of those two
	IntegerGcd           // (a, b), neither 0 nor of more than two words
	IntegerSquareRoot    // (a), positive and of at most two words: rounded down
	IntegerPowerMod      // (base, exponent, modulus), where 0 <= base < modulus, 0 < exponent, and the modulus is odd
	IntegerAnd           // (a, b), in two's complement
	IntegerOr            // (a, b)
	IntegerXor           // (a, b)
	IntegerShiftLeft     // (a, count), count not negative
	IntegerSlice         // (a, start, count), neither negative: those bits of the magnitude, with a's sign
	IntegerLength        // (a): how many bits the magnitude has
	IntegerTrailingZeros // (a), not 0
	IntegerCompare       // (a, b): -1, 0 or 1
	IntegerHash          // (a)

	// Buffered output. A buffer is an abstract block that knows its descriptor.
	OutCreate  // (descriptor)
	OutBytes   // (buffer, bytes, offset, length): 0
	OutChar    // (buffer, char): 0
	OutFlush   // (buffer): 0
	OutPending // (buffer): how many bytes wait
	OutClose   // (buffer): drops what waits, closes the descriptor; later output gives -EBADF

	SysRead    // (descriptor, bytes, offset, length): the count
	SysOpen    // (path, Linux's O_ flags, permissions): the descriptor
	SysClose   // (descriptor)
	SysSeek    // (descriptor, offset, whence): the new offset
	SysSeek64  // (descriptor, bytes, whence): 0; the eight bytes hold the offset, in the machine's order, and get the new one
	SysKind    // (path): 1 for a directory, else 0
	SysRemove  // (path)
	SysRename  // (from, to)
	SysMkdir   // (path, permissions)
	SysRmdir   // (path)
	SysChdir   // (path)
	SysGetcwd  // (bytes): the length of the path, written there
	SysReaddir // (descriptor, bytes): the byte count of the getdents64 records, written there
	SysArg     // (i): a fresh copy of argument i
	SysArgs    // (unit): how many arguments
	SysEnv     // (i): a fresh copy of "NAME=value" number i
	SysEnvs    // (unit): how many variables
	SysClock   // (Linux's clock number): seconds, as a float
	SysRandom  // (unit): an unpredictable int
	SysExit    // (code): never returns

	GcCollect // (major: bool)
	GcCounter // (i): as a float: words allocated, words promoted, minor and major collections, heap words, peak heap words, free words, used words
	GcEpoch   // (unit): a number that changes whenever blocks may have moved
	GcAttend  // (function): allocations will call it with unit: the next, and the first after each signal or finaliser falls due

	BlockAddress // (block): a number that stays while GcEpoch does, and that few other blocks share
	BoxedBits    // (boxed integer): 32 or 64, and 2 more if BoxedNative gave it; or 0 for an integer of any size
	BoxedNative  // (boxed integer): a copy that only BoxedBits tells from it, so that Marshal knows a nativeint

	WeakCreate  // (kind, key, data): a cell, which runtime/gc/weak.cm describes
	WeakGet     // (cell, 0 for the key or 1 for the data, absent): absent if the key has died
	WeakNextDue // (unit): the cell of a finaliser that is due, or unit

	SysCall       // (name, list of the library's Linux.argument): any system call, which is not repeated on EINTR
	SysConstant   // (name): the target's value for one of Linux's constants
	SysSignal     // (Linux's number, 0 for the default, 1 to ignore or 2 to catch): the former choice
	SysNextSignal // (unit): takes a signal that was caught, or gives 0. SysRead gives -EINTR while one waits

	// A store is bytes outside the heap, which runtime/primitives/stores.cm describes.
	StoreCreate  // (size): a store, or -errno
	StoreMap     // (descriptor, size, shared, offset in units of 64 KB): a store, or -errno
	StoreRelease // (store, size, whether StoreMap made it)

	// Sampling of allocations, which runtime/gc/samples.cm describes.
	GcSample      // (samples a word, as a float)
	GcSampleBlock // (block, words): samples memory that the block owns outside the heap
	GcNextSample  // (unit): takes the oldest record of a sampled block, or gives unit

	// CCall is the one that the back end implements. The term's Sym describes the function, as package cfunc has it.
	CCall       // [N] (arguments...): N is 0, or from Mon on says by PackKinds which are raw
	CRegister   // (name, v): keeps v for C to find
	CustomWrite // (custom block): the library's record of what its serializer writes, or unit
	CustomRead  // (name, size or -1, the library's reader): a custom block, or unit if C has no such name

	count
)
