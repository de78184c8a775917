package typing

import (
	"fmt"
	"strings"
)

// whyAbsent explains the lack of a module that comes with OCaml, whose name is thus no slip of spelling.
func whyAbsent(module string) string {
	switch module {
	case "Str", "Unix", "UnixLabels":
		library := strings.ToLower(strings.TrimSuffix(module, "Labels"))
		return fmt.Sprintf("It is in the library %[1]s. Pass --lib=%[1]s to mlc, or add @rules_ml//lib:%[1]s to deps.", library)
	case "Thread", "ThreadUnix", "Event", "Condition", "Semaphore":
		return fmt.Sprintf("%s is not supported: a program has one thread.", module)
	case "Effect":
		return "Effect is not supported: there are no effect handlers."
	case "Dynlink":
		return "Dynlink is not supported: a program is linked once, as a whole."
	default:
		return ""
	}
}
