package program

import (
	"sync"

	"rules_ml/compiler/internal/ir/origin"
)

// replacements is shared by the defs that are optimised at once, and outlives those that are dropped.
type replacements struct {
	sync.Mutex
	set map[origin.Replacement]bool
}

// Record notes r for the result's Replaced.
func (p *Program) Record(r origin.Replacement) {
	if r.Of == nil || r.Of == r.Within {
		return
	}
	p.replaced.Lock()
	defer p.replaced.Unlock()
	if p.replaced.set == nil {
		p.replaced.set = map[origin.Replacement]bool{}
	}
	p.replaced.set[r] = true
}
