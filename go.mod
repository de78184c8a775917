module rules_ml

go 1.26.0

require (
	github.com/bufbuild/protocompile v0.14.1
	golang.org/x/sync v0.25.0
	google.golang.org/protobuf v1.36.12
)

require (
	github.com/aymanbagabas/go-udiff v0.4.2 // indirect
	github.com/bazel-contrib/bazel-gazelle/v2 v2.0.0-3 // indirect
	github.com/bazelbuild/bazel-gazelle v0.54.0 // indirect
)

tool rules_ml/compiler/cmd/mlc
