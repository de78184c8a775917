//go:build consumer

package consumer

import (
	"cmp"
	"fmt"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

const nginxConfig = `daemon off; master_process off; pid nginx.pid; error_log error.log;
events {}
http {
  access_log off;
  client_body_temp_path body; proxy_temp_path body; fastcgi_temp_path body; uwsgi_temp_path body; scgi_temp_path body;
  server { listen %s; root store; dav_methods PUT; create_full_put_path on; client_max_body_size 1G; }
}`

// An httpCache is nginx on loopback.
type httpCache struct {
	flag, store string
	stop        func()
}

func startCache(t *testing.T) httpCache {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address, folder := listener.Addr().String(), t.TempDir()
	_ = listener.Close()
	if err := os.WriteFile(filepath.Join(folder, "nginx.conf"), fmt.Appendf(nil, nginxConfig, address), 0o644); err != nil {
		t.Fatal(err)
	}
	program, _ := exec.LookPath("nginx")
	nginx := exec.Command(cmp.Or(program, "/usr/sbin/nginx"), "-p", folder, "-c", "nginx.conf", "-e", "error.log")
	if err := nginx.Start(); err != nil {
		t.Fatal(err)
	}
	stop := sync.OnceFunc(func() { _, _ = nginx.Process.Kill(), nginx.Wait() })
	t.Cleanup(stop)
	for range 200 {
		if connection, err := net.Dial("tcp", address); err == nil {
			_ = connection.Close()
			return httpCache{"--remote_cache=http://" + address, filepath.Join(folder, "store"), stop}
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Fatalf("nginx did not start:\n%s", read(t, folder, "error.log"))
	return httpCache{}
}

// outputs maps each file that an Ml action wrote to its checksum.
func outputs(log []spawn) map[string]string {
	sums := map[string]string{}
	for _, s := range log {
		for _, output := range s.ActualOutputs {
			if strings.HasPrefix(s.Mnemonic, "Ml") {
				sums[output.Path] = output.Digest.Hash
			}
		}
	}
	return sums
}

func TestASecondCheckout(t *testing.T) {
	contents := program("app")
	contents["app/BUILD.bazel"] += `ml_test(name = "optimized", srcs = ["main.ml"], deps = [":middle"], expected = "main.expected", optimize = "O2")`
	shared.write(t, contents)
	contents["WORKSPACE"] = archiveWorkspace()
	second := newWorkspace(t, contents)
	second.env = []string{"TZ=Pacific/Auckland", "LANG=tr_TR.UTF-8", "GOMAXPROCS=1", "USER=other"}

	cache := startCache(t)
	test := func(t *testing.T, w *workspace, flags ...string) []spawn {
		w.bazel(t, "clean")
		return w.spawns(t, append([]string{"test", "//app:all", "--incompatible_strict_action_env"}, flags...)...)
	}
	first := test(t, shared, cache.flag)
	want := outputs(first)
	if len(want) < 50 {
		t.Fatalf("only %d outputs", len(want))
	}
	sameOutputs := func(t *testing.T, log []spawn) {
		if got := outputs(log); !maps.Equal(got, want) {
			t.Errorf("the outputs differ:\n got %v\nwant %v", got, want)
		}
	}

	t.Run("gets everything from the remote cache", func(t *testing.T) {
		log := test(t, second, cache.flag, "--remote_download_minimal")
		tests := 0
		for _, s := range log {
			if !s.CacheHit {
				t.Errorf("%s of %s ran", s.Mnemonic, s.TargetLabel)
			}
			if s.Mnemonic == "TestRunner" {
				tests++
			}
		}
		if tests != 2 {
			t.Errorf("%d test results", tests)
		}
		sameOutputs(t, log)
	})
	t.Run("builds on files that it has not downloaded", func(t *testing.T) {
		second.write(t, files{"app/other.ml": "let offset = 3\n"})
		if got := second.bazel(t, "run", "//app", "--incompatible_strict_action_env", cache.flag, "--remote_download_minimal"); got != "43\n" {
			t.Errorf("it prints %q", got)
		}
		second.write(t, contents)
	})
	t.Run("does not use a corrupt entry", func(t *testing.T) {
		elf := "bazel-out/k8-fastbuild/bin/app/app.elf"
		if err := os.WriteFile(filepath.Join(cache.store, "cas", want[elf]), []byte("damaged"), 0o644); err != nil {
			t.Fatal(err)
		}
		second.bazel(t, "clean")
		_, messages, err := second.try("build", "//app", "--incompatible_strict_action_env", cache.flag)
		mustContain(t, messages, want[elf])
		if err == nil && read(t, second.root, elf) != read(t, shared.root, elf) {
			t.Error("the executable is wrong")
		}
	})
	t.Run("builds the same bytes with the cache down", func(t *testing.T) {
		cache.stop()
		sameOutputs(t, test(t, second, cache.flag, "--remote_retries=0"))
	})
	t.Run("names the command that renews a pin", func(t *testing.T) {
		// A mirror that serves nothing, and no copy of earlier downloads.
		second.env = []string{"RULES_ML_DEBIAN_MIRROR=file://" + t.TempDir()}
		mustContain(t, second.fails(t, "build", "//app", "--repository_cache="), "toolchain/debian/renew-pins")
	})
	t.Run("tries the next mirror", func(t *testing.T) {
		working, err := exec.Command(filepath.Join(checkout, "tools/bazel/debian-mirror")).Output()
		if err != nil {
			t.Fatal(err)
		}
		second.env = []string{"RULES_ML_DEBIAN_MIRROR=file://" + t.TempDir() + " " + strings.TrimSpace(string(working))}
		second.bazel(t, "query", "@rules_ml_binutils_ppc32//:as", "--repository_cache=")
	})
	t.Run("finds the machine's mirror with no flag", func(t *testing.T) {
		second.bazel(t, "query", "@rules_ml_binutils_ppc32//:as", "--repository_cache=", "--repo_env=RULES_ML_DEBIAN_MIRROR=")
	})
}
