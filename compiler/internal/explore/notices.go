package explore

import (
	"slices"

	"rules_ml/compiler/internal/ir/chain"
)

// notice says what has become of an entry. page.js has the words for each kind.
type notice struct {
	Kind noticeKind `json:"kind"`
	// Entries are those that the words name, in their order.
	Entries []int `json:"entries,omitempty"`
}

type noticeKind string

const (
	// An entry with code in a listing may be inlined, or so besides having a function of its own;
	// be top-level code; lie inside the definition of another; or have left only literals.
	inlined     noticeKind = "inlined"
	alsoInlined noticeKind = "also inlined"
	atStart     noticeKind = "at start"
	inside      noticeKind = "inside"
	folded      noticeKind = "folded"

	// One with none may be folded too; be inlined to nothing; be a second name; have no use in
	// what runs; be gone for any other reason; or be no part of the source.
	dissolved noticeKind = "dissolved"
	alias     noticeKind = "alias"
	unused    noticeKind = "unused"
	removed   noticeKind = "removed"
	foreign   noticeKind = "foreign"
)

// about makes a notice of those entries that are not nil.
func about(kind noticeKind, entries ...*entry) notice {
	n := notice{Kind: kind}
	for _, e := range entries {
		if e != nil {
			n.Entries = append(n.Entries, e.id)
		}
	}
	slices.Sort(n.Entries)
	n.Entries = slices.Compact(n.Entries)
	return n
}

// replacements is what the optimiser has told of an entry.
type replacements struct {
	hosts []*entry
	// variable has the hosts in which it gave no constant, or nil for an unknown one.
	variable []*entry
}

// explain says of each entry why a listing may have nothing of it.
func (x *Explorer) explain(stages []stage) {
	replaced := map[*entry]*replacements{}
	for _, s := range stages {
		if len(s.units) == 0 || s.units[0].IR != chain.Nml {
			continue
		}
		for r := range s.units[0].Term.Replaced {
			e, host := x.entryFor(r.Of), x.entryFor(r.Within)
			if e == nil || e.holds(host) {
				continue
			}
			if replaced[e] == nil {
				replaced[e] = &replacements{}
			}
			if replaced[e].hosts = append(replaced[e].hosts, host); !r.Constant {
				replaced[e].variable = append(replaced[e].variable, host)
			}
		}
	}
	used := x.used()
	for _, e := range x.Entries {
		switch r := replaced[e]; {
		case e.Module == "":
			e.Gone = about(foreign)
		case !used[e]:
			e.Gone = about(unused)
		case x.aliases[e] != nil:
			e.Gone = about(alias, x.entries[x.resolve(x.aliases[e])])
		case r != nil && x.isFolded(e, replaced, map[*entry]bool{}):
			e.Gone = about(folded, r.hosts...)
		case r != nil:
			e.Gone = about(dissolved, r.hosts...)
		case e.literal:
			e.Gone = about(folded)
		default:
			e.Gone = about(removed)
		}
	}
}

// isFolded reports whether each use of e gave a constant, or was in a function for which that holds and that has left no work.
func (x *Explorer) isFolded(e *entry, replaced map[*entry]*replacements, known map[*entry]bool) bool {
	if answer, asked := known[e]; asked || replaced[e] == nil {
		return answer
	}
	known[e] = false
	known[e] = !slices.ContainsFunc(replaced[e].variable, func(host *entry) bool {
		return host == nil || x.runs(host) || !x.isFolded(host, replaced, known)
	})
	return known[e]
}

// runs reports whether the assembly has more of e than literals.
func (x *Explorer) runs(e *entry) bool {
	v := x.listing(string(chain.Asm)).Views[e.id]
	return v != nil && v.Notice.Kind != folded
}

// used gives the entries that the source leads to, from the code that runs when the program starts.
func (x *Explorer) used() map[*entry]bool {
	targets := map[*entry][]*entry{}
	for _, u := range x.uses {
		targets[u.by] = append(targets[u.by], x.targets(u)...)
	}
	work, used := targets[nil], map[*entry]bool{}
	for _, e := range x.Entries {
		if e.effect || x.runs(e) {
			work = append(work, e)
		} else if e.value {
			work = append(work, targets[e]...) // It is computed even if it is not used.
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if e := work[0]; e != nil && !used[e] {
			used[e], work = true, append(append(work, e.parent), targets[e]...)
		}
	}
	return used
}
