"""Go tests that run the toolchain's Coq."""

load("@io_bazel_rules_go//go:def.bzl", "go_test")

# buildifier: disable=bzl-visibility
load("//rules/private:launcher.bzl", "runfile", "write_launcher")

# buildifier: disable=bzl-visibility
load("//rules/private/coq:actions.bzl", "for_runfiles")

# buildifier: disable=bzl-visibility
load("//rules/private/coq:toolchain.bzl", "COQ_TOOLCHAIN")

def _with_coq_test_impl(ctx):
    words, files = for_runfiles(ctx.toolchains[COQ_TOOLCHAIN])
    launcher = write_launcher(ctx, [runfile(ctx.executable.test)] + words)
    runfiles = ctx.runfiles(transitive_files = files).merge(ctx.attr.test[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = launcher, runfiles = runfiles), ctx.attr.test[RunEnvironmentInfo]]

_with_coq_test = rule(
    doc = "Runs a test with the flags --coqc, --coqchk and --root.",
    implementation = _with_coq_test_impl,
    attrs = {"test": attr.label(executable = True, cfg = "target")},
    test = True,
    toolchains = [COQ_TOOLCHAIN],
)

def coq_go_test(name, **kwargs):
    go_test(name = name + "_binary", tags = ["manual"], **kwargs)
    _with_coq_test(name = name, test = name + "_binary")
