package cli

import (
	"io"
	"sync"
	"time"
)

// timings sums the time of each step, over all units.
type timings struct {
	mutex sync.Mutex
	start time.Time
	steps []string
	total map[string]time.Duration
}

func newTimings() *timings { return &timings{start: time.Now(), total: map[string]time.Duration{}} }

func (t *timings) add(step string, elapsed time.Duration) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if _, seen := t.total[step]; !seen {
		t.steps = append(t.steps, step)
	}
	t.total[step] += elapsed
}

// report prints the steps in the order in which they first ended. A nil t prints nothing.
func (t *timings) report(w io.Writer) {
	if t == nil {
		return
	}
	t.add("elapsed", time.Since(t.start))
	for _, step := range t.steps {
		say(w, "%-10s %9.1f ms", step, t.total[step].Seconds()*1000)
	}
}
