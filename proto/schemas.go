// Package proto holds the schemas of the files that mlc writes. Their Go is in
// package pb; after a change, run this from the repository's root:
//
//	go generate ./proto
package proto

import "embed"

//go:generate go run ./cmd/generate pb

// Schemas holds the .proto files.
//
//go:embed *.proto
var Schemas embed.FS
