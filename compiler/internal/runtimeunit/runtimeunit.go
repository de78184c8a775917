// Package runtimeunit makes one Cminor unit of the runtime's text. It gives that
// text the facts of packages layout and prim, so that they are stated only once.
package runtimeunit

import (
	"fmt"
	"strings"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
	"rules_ml/runtime"
)

// Name is the name of the unit.
const Name = "runtime"

// Parse returns the runtime that o selects, for a machine.
func Parse(o runtime.Options, m layout.Machine) (*cminor.Unit, error) {
	files, err := runtime.Sources(o)
	if err != nil {
		return nil, err
	}
	sources := []cminor.Source{exceptions()}
	for _, f := range files {
		sources = append(sources, cminor.Source(f))
	}
	return cminor.Parse(Name, sources, cminor.Options{WordBytes: m.WordBytes, Constants: constants(m)})
}

// exceptions defines the constructors of the predefined exceptions.
func exceptions() cminor.Source {
	var text strings.Builder
	for i, name := range prim.Exceptions {
		fmt.Fprintf(&text, "export data %s in constant header { word make_header(2, EXCEPTION_TAG); } { word %q, tagged(%d); }\n",
			layout.ExceptionSymbol(name), name, -1-i)
	}
	return cminor.Source{Name: "exceptions", Text: text.String()}
}

func constants(m layout.Machine) map[string]int64 {
	c := map[string]int64{
		"BIG_ENDIAN": 0, "TAG_BITS": layout.TagBits, "SIZE_SHIFT": layout.SizeShift,
		"HEAP_SLACK": layout.HeapSlack, "MAX_INLINE_WORDS": layout.MaxInlineWords,
		"WIDE_TAG": layout.WideTag, "CLOSURE_TAG": layout.ClosureTag, "EXCEPTION_TAG": layout.ExceptionTag,
		"FORWARD_TAG": layout.ForwardTag, "ABSTRACT_TAG": layout.AbstractTag, "STRING_TAG": layout.StringTag,
		"DOUBLE_TAG": layout.DoubleTag, "DOUBLE_ARRAY_TAG": layout.DoubleArrayTag, "BOXED_INT_TAG": layout.BoxedIntTag,
		"VIEW_TAG": layout.ViewTag,
	}
	if m.BigEndian {
		c["BIG_ENDIAN"] = 1
	}
	return c
}
