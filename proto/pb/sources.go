// Package pb is the Go generated from the schemas of version 1, in ../v1. For
// today's files, generate code from the schemas in the folder above.
package pb

import "embed"

// Sources holds the generated files, for the test that finds them stale.
//
//go:embed *.pb.go
var Sources embed.FS
