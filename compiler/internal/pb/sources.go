// Package pb is the Go generated from the schemas in proto.
package pb

import "embed"

// Sources holds the generated files, for the test that finds them stale.
//
//go:embed *.pb.go
var Sources embed.FS
