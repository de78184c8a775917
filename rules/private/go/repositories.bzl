"""The repositories that build the compiler from source: rules_go, and the modules of go.mod."""

load("@bazel_tools//tools/build_defs/repo:utils.bzl", "maybe")

_GO_ENVIRONMENT = ["GOROOT", "GOPROXY", "GOMODCACHE", "GOPATH"]

_LIBRARY = """\
load("@io_bazel_rules_go//go:def.bzl", "go_library")

go_library(
    name = {name},
    srcs = {srcs},
    embedsrcs = {embedsrcs},
    importpath = {importpath},
    visibility = ["//visibility:public"],
    deps = {deps},
)
"""

def _go(ctx, *args):
    """Runs the machine's Go in the repository's folder, and returns what it prints."""
    goroot = ctx.os.environ.get("GOROOT")
    go = goroot + "/bin/go" if goroot else ctx.which("go")
    if not go:
        fail("rules_ml builds its compiler with Go 1.26 or later, and no `go` is on PATH. " +
             "Install Go, or use the release archive of rules_ml, which needs none.")
    result = ctx.execute([go] + list(args), environment = {"CGO_ENABLED": "0", "GOFLAGS": "-buildvcs=false", "GOWORK": "off"})
    if result.return_code:
        fail("go {} failed:\n{}{}".format(" ".join(args), result.stdout, result.stderr))
    return result.stdout

def _decode_stream(text):
    """Decodes the indented JSON objects that Go prints one after another."""
    return json.decode("[" + text.replace("}\n{", "},{") + "]")

def _go_module_archive_impl(ctx):
    module = json.decode(_go(ctx, "mod", "download", "-json", ctx.attr.module))
    if module["Sum"] != ctx.attr.sum:
        fail("{} has the checksum {}, not {}".format(ctx.attr.module, module["Sum"], ctx.attr.sum))
    ctx.extract(module["Zip"], stripPrefix = ctx.attr.module)

_go_module_archive = repository_rule(
    doc = "A Bazel repository that is published as a Go module.",
    implementation = _go_module_archive_impl,
    attrs = {
        "module": attr.string(doc = "PATH@VERSION", mandatory = True),
        "sum": attr.string(doc = "Its checksum, as in go.sum.", mandatory = True),
    },
    environ = _GO_ENVIRONMENT,
)

def _write_package(ctx, package):
    path = package["ImportPath"]
    srcs = package.get("GoFiles", []) + package.get("SFiles", []) + package.get("HFiles", [])
    embedded = package.get("EmbedFiles", [])
    for file in srcs + embedded:
        ctx.file(path + "/" + file, ctx.read(package["Dir"] + "/" + file), executable = False, legacy_utf8 = False)
    ctx.file(path + "/BUILD.bazel", _LIBRARY.format(
        name = repr(path.rpartition("/")[2]),
        srcs = srcs,
        embedsrcs = embedded,
        importpath = repr(path),
        deps = ["//" + dep for dep in package.get("Imports", []) if "." in dep.partition("/")[0]],
    ))

def _go_packages_impl(ctx):
    ctx.file("go.mod", ctx.read(ctx.attr.go_mod))
    ctx.file("go.sum", ctx.read(ctx.attr.go_sum))
    required = json.decode(_go(ctx, "mod", "edit", "-json"))["Require"]
    _go(ctx, "mod", "download")
    fields = "-json=Dir,ImportPath,Imports,GoFiles,SFiles,HFiles,EmbedFiles"
    for package in _decode_stream(_go(ctx, "list", "-e", fields, *[module["Path"] + "/..." for module in required])):
        if "GoFiles" in package:
            _write_package(ctx, package)

_go_packages = repository_rule(
    doc = "A go_library at //IMPORT/PATH for each package of the modules that go.mod requires. Go checks them against go.sum.",
    implementation = _go_packages_impl,
    attrs = {
        "go_mod": attr.label(mandatory = True),
        "go_sum": attr.label(mandatory = True),
    },
    environ = _GO_ENVIRONMENT,
)

def go_repositories():
    maybe(
        _go_module_archive,
        name = "io_bazel_rules_go",
        module = "github.com/bazelbuild/rules_go@v0.65.0",
        sum = "h1:oHAvkNIMaOhguFSCHi0bCoUhz2390srk4U0rTn9mqBc=",
    )
    _go_packages(
        name = "rules_ml_go_packages",
        go_mod = Label("//:go.mod"),
        go_sum = Label("//:go.sum"),
    )

_empty = repository_rule(doc = "A repository with no target.", implementation = lambda ctx: ctx.file("BUILD.bazel"))

def _go_sources_impl(_):
    go_repositories()

    # rules_go's root package loads only if this name is known, though no build of ours uses its analysers.
    _empty(name = "org_golang_x_tools")

go_sources = module_extension(doc = "The same repositories, for MODULE.bazel.", implementation = _go_sources_impl)
