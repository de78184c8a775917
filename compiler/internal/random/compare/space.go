package compare

import (
	"fmt"

	"rules_ml/compiler/internal/interp"
)

// What -O2 may take is factor times what -O0 does, and some calls or time more.
// A long loop of package generate goes well beyond either.
const (
	factor     = 2
	spareCalls = 20
	spareTime  = 30
)

// checkSpace fails if the program needs more stack at the metered stage s, which
// has run, than at -O0; or keeps a payload alive for longer.
func (c *compilation) checkSpace(s Stage) error {
	plain := Stage{IR: s.IR, Metered: true}
	if _, err := c.run(plain); err != nil {
		return fmt.Errorf("at -O0: %w", err)
	}
	return contrastLives(c.meters[s].Watched, c.meters[plain].Watched)
}

func contrastLives(optimised, plain []interp.Life) error {
	if len(optimised) != len(plain) {
		return fmt.Errorf("it makes %d payloads, and %d at -O0", len(optimised), len(plain))
	}
	for i, got := range optimised {
		switch want := plain[i]; {
		case got.Depth > factor*want.Depth+spareCalls:
			return fmt.Errorf("its stack is %d calls deep when it makes payload %d, and %d at -O0", got.Depth, i+1, want.Depth)
		case got.Shortest > factor*want.Longest+spareTime:
			return fmt.Errorf("it keeps payload %d for at least %d steps, and for at most %d at -O0", i+1, got.Shortest, want.Longest)
		}
	}
	return nil
}
