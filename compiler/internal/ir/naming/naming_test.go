package naming

import "testing"

// Operators are spelt with the characters that the suffixes use.
var globals = []string{"M.f", "M.f1", "M.N.x'", "M.@", "M.@@", "M.+.", "M.##", "M.#+", "M..%()", "Stdlib__List.map2", Private("M", 3)}

func TestEachSuffixIsUndone(t *testing.T) {
	for _, name := range globals {
		twice := Derived(Derived(name, 1), 20)
		if Origin(name) != name || Origin(twice) != name {
			t.Errorf("%s: the origin of %s is %s, and its own %s", name, twice, Origin(twice), Origin(name))
		}
		if owner, lifted := Owner(Lifted(twice, 7)); owner != twice || !lifted {
			t.Errorf("%s: the owner of %s is %s", name, Lifted(twice, 7), owner)
		}
		if _, lifted := Owner(name); lifted || Root(Lifted(twice, 7)) != name {
			t.Errorf("%s: is taken to be lifted, or not to be the root of %s", name, Lifted(twice, 7))
		}
		if IsInternal(name) != (name == Private("M", 3)) {
			t.Errorf("%s: IsInternal gives %v", name, IsInternal(name))
		}
		if IsPrivate(Worker(name)) != (name == Private("M", 3)) || IsPrivate(Init("M")) {
			t.Errorf("%s: IsPrivate gives %v for its worker", name, IsPrivate(Worker(name)))
		}
	}
}

func TestNoTwoNamesMeet(t *testing.T) {
	seen := map[string]bool{Init("M"): true, Anonymous("M", 1): true}
	for _, g := range globals {
		for _, name := range []string{g, Derived(g, 1), Derived(g, 11), Derived(Derived(g, 1), 1), Worker(g), Lifted(g, 1), Cell(g), Data(g), Entries(g)} {
			if seen[name] {
				t.Errorf("%s is made twice", name)
			}
			seen[name] = true
		}
	}
}

func TestOnlyTheLibrarysUnitsAreInIt(t *testing.T) {
	for unit, want := range map[string]bool{Stdlib: true, LibraryUnit("List"): true, "Stdlib_extra": false, "Stdlibs": false, "List": false} {
		if InLibrary(unit) != want {
			t.Errorf("InLibrary(%s) is %v", unit, !want)
		}
	}
}
