// Package runtime holds the sources of the runtime that every compiled program
// contains: Cminor text, and a little assembly. docs/runtime.md describes it.
package runtime

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

//go:embed core gc integers primitives amd64 ppc32 linux bare c include
var runtimeFiles embed.FS

// Collectors names the garbage collectors. The first is the default.
var Collectors = []string{"generational", "copying", "marksweep"}

// Bare is the target that has no kernel.
const Bare = "baremetal_ppc32"

// Options selects a runtime.
type Options struct {
	// Target is the name of a target, such as "ppc32".
	Target string
	// Collector is one of Collectors.
	Collector string
	// RootFrames finds roots in chained root frames, not by frame tables.
	RootFrames bool
	// WithC adds what C calls. That depends on CPS: whether the program is in continuation-passing style.
	WithC, CPS bool
}

// File is a source file. Its name is its path below this package.
type File struct {
	Name, Text string
}

// Sources returns the files of Cminor text that make the runtime, as one unit.
func Sources(o Options) ([]File, error) {
	if !slices.Contains(Collectors, o.Collector) {
		return nil, fmt.Errorf("there is no collector %q: choose one of %s", o.Collector, strings.Join(Collectors, ", "))
	}
	if _, err := Startup(o.Target); err != nil {
		return nil, err
	}
	processor, system := o.Target, "linux"
	if o.Target == Bare {
		processor, system = "ppc32", "bare"
	}
	patterns := []string{processor + "/*.cm", system + "/*.cm", "core/*.cm", "primitives/*.cm", "integers/*.cm", "gc/heap.cm", "gc/stats.cm", "gc/weak.cm", "gc/samples.cm", "gc/" + o.Collector + ".cm"}
	if o.Collector != "marksweep" {
		patterns = append(patterns, "gc/semispaces.cm", "gc/cheney.cm")
	}
	if o.Collector != "generational" {
		patterns = append(patterns, "gc/no_barrier.cm")
	} else {
		patterns = append(patterns, "gc/barrier.cm")
	}
	patterns = append(patterns, cSources(o, system)...)
	if o.RootFrames {
		return read(append(patterns, "gc/root_frames.cm"))
	}
	return read(append(patterns, "gc/frame_tables.cm"))
}

func read(patterns []string) (files []File, err error) {
	for _, pattern := range patterns {
		names, err := fs.Glob(runtimeFiles, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			text, err := runtimeFiles.ReadFile(name)
			if err != nil {
				return nil, err
			}
			files = append(files, File{name, string(text)})
		}
	}
	return files, nil
}

// Startup returns the assembly text of a target's start-up code and system calls.
func Startup(target string) (string, error) {
	if target == Bare {
		return concatenate("bare/start.s", "bare/ppce500.s")
	}
	text, err := runtimeFiles.ReadFile(target + "/start.s")
	if err != nil {
		return "", fmt.Errorf("there is no runtime for the target %q", target)
	}
	return string(text), nil
}
