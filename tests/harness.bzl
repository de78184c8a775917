"""Go tests that compile and run ML programs, with the pinned tools."""

load("@io_bazel_rules_go//go:def.bzl", "go_test")

# buildifier: disable=bzl-visibility
load("//rules/private:launcher.bzl", "runfile", "tool_words", "write_launcher")

# buildifier: disable=bzl-visibility
load("//rules/private:providers.bzl", "MlToolInfo")

# The variables by which mlc finds each tool.
_TOOLS = {
    "//toolchain:amd64_as": "ML_AS_AMD64",
    "//toolchain:amd64_ld": "ML_LD_AMD64",
    "//toolchain:ppc32_as": "ML_AS",
    "//toolchain:ppc32_ld": "ML_LD",
    "//toolchain:ppc32_qemu": "ML_EMULATOR",
    "//toolchain:ppc32_qemu_system": "ML_EMULATOR_BOARD",
}

def _with_tools_test_impl(ctx):
    tools = {name: tool[MlToolInfo] for tool, name in ctx.attr._tools.items()}
    programs = {name: write_launcher(ctx, tool_words(tool), ctx.label.name + "." + name) for name, tool in tools.items()}
    programs["MLC"] = ctx.executable._mlc
    variables = ["{}={}".format(name, runfile(program)) for name, program in programs.items()]
    launcher = write_launcher(ctx, ["env", 'ML_ROOT="$here"', 'XDG_CACHE_HOME="$TEST_TMPDIR"'] + variables + [runfile(ctx.executable.test)])
    runfiles = ctx.runfiles(programs.values(), transitive_files = depset(transitive = [tool.files for tool in tools.values()]))
    runfiles = runfiles.merge(ctx.attr.test[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = launcher, runfiles = runfiles), ctx.attr.test[RunEnvironmentInfo]]

_with_tools_test = rule(
    doc = "Runs a test with the variables that the package tests/harness reads.",
    implementation = _with_tools_test_impl,
    attrs = {
        "test": attr.label(executable = True, cfg = "target"),
        "_mlc": attr.label(default = "//toolchain/host:mlc", executable = True, cfg = "exec"),
        "_tools": attr.label_keyed_string_dict(default = _TOOLS, cfg = "exec"),
    },
    test = True,
)

def harness_test(name, data = [], size = "large", **kwargs):
    """A go_test that has its package's files, mlc, binutils and qemu.

    Args:
        name: the test's name.
        data: what it reads beside its package's files.
        size: the test's size.
        **kwargs: attributes of the go_test.
    """
    files = native.glob(["**"], exclude = ["BUILD.bazel", "*.go"], allow_empty = True)
    go_test(name = name + "_binary", data = files + [item for item in data if item not in files], tags = ["manual"], **kwargs)
    _with_tools_test(name = name, size = size, test = name + "_binary")
