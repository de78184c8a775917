// Package consumer tests the rules as their users meet them: each test drives a
// real Bazel, through bazelw, in a scratch workspace outside the checkout.
//
//	go test -tags consumer ./tests/consumer
//	go test -tags consumer -timeout 1h ./tests/consumer -slow
//
// Most tests share one workspace, with a package each, and use the release
// archive. With -slow, more set-ups build the compiler from source.
package consumer
