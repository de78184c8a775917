//go:build host

package main

import "testing"

// An edit to a pass must carry its planted faults along.
func TestEveryFaultStillApplies(t *testing.T) {
	faults, err := parseFaults(table)
	if err != nil || len(faults) < 30 {
		t.Fatalf("%d faults: %v", len(faults), err)
	}
	for _, f := range faults {
		if _, _, err := f.edit("../../.."); err != nil {
			t.Error(err)
		}
	}
}
