// Command runner runs an ml_test on the host. It starts the program, judges its
// exit code and output, and follows Bazel's test protocol: JUnit XML, filters,
// shards, fail-fast and time-outs.
//
//	runner --name=fib --expected=fib.expected -- qemu-ppc fib.elf ARGS
//
// A program that uses the library //testing runs once to list its cases, and
// then once for each, so that a crash takes only its own case with it.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	t := test{getenv: os.Getenv, log: &testLog{to: os.Stdout}}
	flag.StringVar(&t.name, "name", "", "the test's name")
	flag.StringVar(&t.expected, "expected", "", "the file that standard output must equal")
	flag.StringVar(&t.expectedSource, "expected-source", "", "that file's path in the workspace")
	flag.StringVar(&t.stdin, "stdin", "", "the file to give as standard input")
	flag.IntVar(&t.exitCode, "exit-code", 0, "the exit code that the program must give")
	flag.BoolVar(&t.hasCases, "cases", false, "the program uses the library //testing")
	flag.Parse()
	if t.command = flag.Args(); len(t.command) == 0 {
		flag.Usage()
		os.Exit(2)
	}

	// Bazel ends a test that is out of time with SIGTERM, and leaves it a moment to report.
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	passed, err := t.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
	}
	if err != nil || !passed {
		os.Exit(1)
	}
}
