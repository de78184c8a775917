package runtime

import (
	"fmt"
	"strings"
)

func cSources(o Options, system string) []string {
	if !o.WithC {
		return []string{"c/absent.cm"}
	}
	calls := "c/direct.cm"
	if o.CPS {
		calls = "c/cps.cm"
	}
	return []string{"c/entries.cm", "c/start.cm", "c/" + system + ".cm", "c/blocks.cm", "c/roots.cm", "c/custom.cm", "c/marshal.cm", "c/bigarray.cm", calls}
}

// StartupWithC is Startup for a program with C. It has the ways by which C enters the runtime.
func StartupWithC(target string, softFloat bool) (string, error) {
	names := []string{target + "/start.s", "c/" + target + ".s", "c/entries.s"}
	if target == Bare {
		names = []string{"c/bare.s", "c/ppc32.s", "c/entries.s"}
	}
	number := map[bool]int{true: 1}
	text, err := concatenate(names...)
	return fmt.Sprintf("\t.set SOFT_FLOAT,%d\n\t.set BARE,%d\n%s", number[softFloat], number[target == Bare], text), err
}

// BareMain returns the assembly text that calls main in an executable with C on a bare board, and the default board's.
func BareMain() (string, error) { return concatenate("c/bare_main.s", "bare/ppce500.s") }

func concatenate(names ...string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := runtimeFiles.ReadFile(name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	return all.String(), nil
}

// Headers returns the headers for C, each named as a stub includes it.
func Headers() ([]File, error) {
	files, err := read([]string{"include/caml/*.h"})
	for i := range files {
		files[i].Name = strings.TrimPrefix(files[i].Name, "include/")
	}
	return files, err
}
