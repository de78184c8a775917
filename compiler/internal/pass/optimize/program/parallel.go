package program

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// ForEach calls f on all items, on every core. If one call panics, so does ForEach.
func ForEach[T any](items []T, f func(T)) {
	workers := min(runtime.GOMAXPROCS(0), len(items))
	if workers <= 1 {
		for _, item := range items {
			f(item)
		}
		return
	}
	var next atomic.Int64
	var fault atomic.Value
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			defer func() {
				if r := recover(); r != nil {
					fault.CompareAndSwap(nil, fmt.Sprintf("%v\n%s", r, debug.Stack()))
				}
			}()
			for i := next.Add(1); int(i) <= len(items) && fault.Load() == nil; i = next.Add(1) {
				f(items[i-1])
			}
		})
	}
	group.Wait()
	if r := fault.Load(); r != nil {
		panic(r)
	}
}
