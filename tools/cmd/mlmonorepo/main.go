// Command mlmonorepo generates a large repository, has Gazelle write its BUILD
// files, and times Bazel beside dune on the same sources. After each build the
// Bazel test must print what dune's executable prints.
//
//	go run ./tools/cmd/mlmonorepo [-libraries 200] [-edits 3] [-- BAZEL_FLAGS]
//
// Run it at the root of the checkout. It needs dune and ocamlopt.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rules_ml/tests/harness"
)

const workspaceFile = `load("@bazel_tools//tools/build_defs/repo:http.bzl", "http_archive")
http_archive(name = "rules_ml", urls = [%q], strip_prefix = %q)
load("@rules_ml//rules:repositories.bzl", "rules_ml_dependencies")
rules_ml_dependencies()
load("@rules_ml//rules:setup.bzl", "rules_ml_setup")
rules_ml_setup()
`

// profiles are dune's. Under the first, its default, a module sees only the interfaces of
// others, as in fastbuild. Under the second, ocamlopt inlines across modules.
var profiles = []string{"dev", "release"}

// A bench is one run. Its first error stops all later commands.
type bench struct {
	checkout, scratch string
	flags             []string
	err               error
}

func main() {
	libraries := flag.Int("libraries", 200, "how many libraries, of five modules each")
	edits := flag.Int("edits", 3, "how many edits to take the median of")
	flag.Parse()
	b := &bench{flags: flag.Args()}
	if b.checkout, b.err = harness.Root(); b.err == nil {
		b.scratch, b.err = os.MkdirTemp("", "monorepo")
	}
	if b.err != nil {
		log.Fatal(b.err)
	}
	b.measure(max(*libraries, 1), max(*edits, 1))
	err := b.err
	b.err = nil
	b.bazel("clean", "--expunge")
	if err = errors.Join(err, os.RemoveAll(b.scratch)); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) measure(libraries, edits int) {
	files := generate(libraries)
	archive := strings.TrimSpace(b.run(".", filepath.Join(b.checkout, "tools/release/build"), b.scratch).Stdout)
	b.write("bazel/WORKSPACE", fmt.Sprintf(workspaceFile, "file://"+archive, strings.TrimSuffix(filepath.Base(archive), ".tar.gz")))
	b.write("bazel/BUILD.bazel", "# gazelle:dune off\n")
	for path, text := range files {
		b.writeBoth(path, text)
	}
	b.expectDunesOutput("")
	b.bazel("run", "@rules_ml//rules:gazelle")
	b.bazel("build", "--nobuild", "//...") // Fetches the tools.
	b.bazel("clean")

	fmt.Printf("| %d libraries, %d modules | Bazel, fastbuild |", libraries, libraries*modulesPerLibrary)
	for _, profile := range profiles {
		fmt.Printf(" dune, %s | ratio |", profile)
	}
	fmt.Println("\n|---|---|" + strings.Repeat("---|---|", len(profiles)))
	b.report("cold", b.buildAll())
	b.test()
	b.report("nothing changed", b.buildAll())
	var rounds [][]cost
	for edit := range edits {
		b.writeBoth(deepest, strings.Replace(files[deepest], editable, fmt.Sprintf("(x + %d)", edit+2), 1))
		rounds = append(rounds, b.buildAll())
	}
	b.report("one body edited in the deepest library", medians(rounds))
	b.test()

	cache := "--disk_cache=" + filepath.Join(b.scratch, "cache")
	b.bazel("clean")
	b.build(cache)
	b.bazel("clean")
	if cached := b.build(cache); b.err == nil {
		fmt.Printf("| clean, with a full disk cache | %v |%s\n", cached, strings.Repeat(" | |", len(profiles)))
	}
}

func (b *bench) run(dir string, args ...string) (result harness.Result) {
	if b.err == nil {
		result, b.err = harness.Command{Args: args, Dir: filepath.Join(b.scratch, dir)}.Succeed()
	}
	return result
}

func (b *bench) bazel(args ...string) cost {
	serverCPU := func() time.Duration {
		pid, _ := os.ReadFile(filepath.Join(b.scratch, "output/server/server.pid.txt"))
		return familyCPU(strings.TrimSpace(string(pid)))
	}
	before := serverCPU()
	startup := []string{filepath.Join(b.checkout, "bazelw"), "--nohome_rc", "--output_base=" + filepath.Join(b.scratch, "output")}
	client := b.run("bazel", append(startup, args...)...)
	return cost{client.Elapsed, client.CPU + serverCPU() - before}
}

func (b *bench) build(flags ...string) cost {
	return b.bazel(slices.Concat([]string{"build", "//..."}, b.flags, flags)...)
}

// buildAll gives the cost of Bazel's build, and then of dune's under each profile.
func (b *bench) buildAll() []cost {
	costs := []cost{b.build()}
	for _, profile := range profiles {
		dune := b.run("dune", "dune", "build", "--profile="+profile, "--build-dir=_"+profile, "./all/all_test.exe")
		costs = append(costs, cost{dune.Elapsed, dune.CPU})
	}
	return costs
}

func (b *bench) test() {
	b.expectDunesOutput(b.run("dune", "_"+profiles[0]+"/default/all/all_test.exe").Stdout)
	b.bazel(append([]string{"test", "//..."}, b.flags...)...)
}

func (b *bench) expectDunesOutput(text string) { b.write("bazel/all/all_test.expected", text) }

func (b *bench) writeBoth(path, text string) {
	b.write("bazel/"+path, text)
	b.write("dune/"+path, text)
}

func (b *bench) write(path, text string) {
	path = filepath.Join(b.scratch, path)
	b.err = errors.Join(b.err, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
}

func (b *bench) report(what string, costs []cost) {
	if b.err != nil {
		return
	}
	ours := costs[0]
	fmt.Printf("| %s | %v |", what, ours)
	for _, theirs := range costs[1:] {
		fmt.Printf(" %v | %.2f (%.2f) |", theirs, ours.elapsed.Seconds()/theirs.elapsed.Seconds(), ours.cpu.Seconds()/theirs.cpu.Seconds())
	}
	fmt.Println()
}
