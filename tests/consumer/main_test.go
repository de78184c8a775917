//go:build consumer

package consumer

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var slow = flag.Bool("slow", false, "also run Rocq, and the set-ups that build the compiler from source once more")

// Set once, by TestMain.
var (
	checkout string     // of rules_ml
	archive  string     // the release, built from the checkout
	shared   *workspace // uses the archive
)

func TestMain(m *testing.M) {
	scratch, err := os.MkdirTemp("", "consumer")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if checkout, err = filepath.Abs("../.."); err != nil {
		log.Panic(err)
	}
	release := exec.Command(filepath.Join(checkout, "tools/release/build"), scratch)
	release.Stderr = os.Stderr
	path, err := release.Output()
	if err != nil {
		log.Panic(err)
	}
	archive = strings.TrimSpace(string(path))
	shared = &workspace{root: filepath.Join(scratch, "my projèct"), outputBase: filepath.Join(scratch, "output")}
	if err := shared.save(files{"WORKSPACE": archiveWorkspace(), "BUILD.bazel": ""}); err != nil {
		log.Panic(err)
	}
	defer shared.expunge()
	m.Run()
}

const setup = `
load("@rules_ml//rules:repositories.bzl", "rules_ml_dependencies")
rules_ml_dependencies()
load("@rules_ml//rules:setup.bzl", "rules_ml_setup")
rules_ml_setup()
`

func archivePrefix() string { return strings.TrimSuffix(filepath.Base(archive), ".tar.gz") }

func archiveWorkspace() string {
	return fmt.Sprintf(`load("@bazel_tools//tools/build_defs/repo:http.bzl", "http_archive")
http_archive(name = "rules_ml", urls = [%q], strip_prefix = %q)`, "file://"+archive, archivePrefix()) + setup
}

// rules starts a BUILD file.
const rules = `load("@rules_ml//rules:defs.bzl", "coq_extraction", "ml_binary", "ml_library", "ml_test")` + "\n"
