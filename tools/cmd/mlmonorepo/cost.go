package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// cost is what a build took: by the clock, and of all processors.
type cost struct{ elapsed, cpu time.Duration }

func (c cost) String() string {
	return fmt.Sprintf("%.1f s (%.1f s of CPU)", c.elapsed.Seconds(), c.cpu.Seconds())
}

// medians takes the median of each column.
func medians(rows [][]cost) (middle []cost) {
	for i := range rows[0] {
		var column []cost
		for _, row := range rows {
			column = append(column, row[i])
		}
		middle = append(middle, median(column))
	}
	return middle
}

// median takes the middle of each figure.
func median(costs []cost) cost {
	var elapsed, cpu []time.Duration
	for _, c := range costs {
		elapsed, cpu = append(elapsed, c.elapsed), append(cpu, c.cpu)
	}
	slices.Sort(elapsed)
	slices.Sort(cpu)
	return cost{elapsed[len(costs)/2], cpu[len(costs)/2]}
}

// familyCPU adds up the time that a running process and its descendants, living or ended, have used.
// Bazel's server is no child of ours, so waiting for a command does not tell it.
func familyCPU(pid string) (total time.Duration) {
	const tick = 10 * time.Millisecond
	stat, err := os.ReadFile(filepath.Join("/proc", pid, "stat"))
	if err != nil {
		return 0
	}
	// After the name, the twelfth field starts the user and system times, its own and its ended children's.
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	for _, field := range fields[11:15] {
		ticks, _ := strconv.Atoi(field)
		total += time.Duration(ticks) * tick
	}
	others, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, path := range others {
		if status, _ := os.ReadFile(path); strings.Contains(string(status), "\nPPid:\t"+pid+"\n") {
			total += familyCPU(filepath.Base(filepath.Dir(path)))
		}
	}
	return total
}
