// Package proto holds the schemas of the files that mlc writes, and in v1 those
// of version 1. After a change, run this from the repository's root:
//
//	go generate ./proto
package proto

import "embed"

//go:generate go run ../compiler/cmd/mlschemas ..

// Schemas holds the .proto files.
//
//go:embed *.proto v1/*.proto
var Schemas embed.FS
