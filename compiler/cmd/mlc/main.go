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

func main() {
	debug.SetMaxStack(maxStackBytes)
	if os.Getenv("GOGC") == "" {
		postponeCollection()
	}
	os.Exit(cli.Main(os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}

// postponeCollection lets the heap reach about 128 MB before Go first collects,
// which most compilations never do.
func postponeCollection() {
	const leastHeapMB, firstHeapMB = 4, 128
	usual := debug.SetGCPercent(100 * firstHeapMB / leastHeapMB)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
