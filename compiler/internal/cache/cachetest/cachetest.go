// Package cachetest keeps tests out of the user's cache.
package cachetest

import (
	"fmt"
	"os"
	"testing"
)

// Main is a TestMain that gives the tests one cache, so that the standard library is compiled once.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "cache-")
	if err == nil {
		err = os.Setenv("ML_CACHE", dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	if os.RemoveAll(dir) != nil {
		code = 1
	}
	os.Exit(code)
}
