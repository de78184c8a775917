// Command mlc compiles OCaml to native code. docs/cli.md is its manual.
package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"rules_ml/compiler/internal/cli"
)

// maxStackBytes lets the passes recurse over the deepest program that the front end accepts.
const maxStackBytes = 4 << 30

// ballastBytes lets the heap grow by as much before Go collects, which most
// compilations never need. The ballast is never touched, so it takes no memory.
// Whoever sets GOGC gets none.
const ballastBytes = 128 << 20

// Between two collections the heap may grow by gcPercent. That too yields to GOGC.
const gcPercent = 200

// Near softLimitBytes, Go collects more often rather than let the heap double.
const softLimitBytes = 1500 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softLimitBytes)
	}
	debug.SetMaxStack(maxStackBytes)
	var ballast []byte
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, ballastBytes)
		debug.SetGCPercent(gcPercent)
	}
	code := cli.Main(os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr})
	runtime.KeepAlive(ballast)
	os.Exit(code)
}
