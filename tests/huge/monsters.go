package huge

import "strings"

// Monster is a source beyond the compiler's limits, which it must still answer.
type Monster struct {
	Name string
	Text func() string
}

// Monsters lists them all.
var Monsters = []Monster{
	{"20 million parentheses", func() string {
		const n = 20_000_000
		return "let x = " + strings.Repeat("(", n) + "0" + strings.Repeat(")", n)
	}},
	{"a type that doubles 40 times", func() string {
		return "let x = 0\n" + strings.Repeat("let x = (x, x)\n", 40)
	}},
	{"a polymorphic type that doubles 40 times", func() string {
		return "let f x = (x, x)\n" + strings.Repeat("let f x = f (f x)\n", 40)
	}},
}
