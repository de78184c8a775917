"""coq_extraction, and the toolchain that gives it Coq."""

load(":providers.bzl", "MlToolInfo")
load(":tool.bzl", "add_tool", "tool_attr")

_COQ_TOOLCHAIN = Label("//toolchain:coq_toolchain_type")

def _coq_toolchain_impl(ctx):
    coqc, coqdep = ctx.attr.coqc[MlToolInfo], ctx.attr.coqdep[MlToolInfo]
    return [platform_common.ToolchainInfo(
        coqc = coqc,
        coqdep = coqdep,
        files = depset(ctx.files.library, transitive = [coqc.files, coqdep.files]),
        library_root = "/".join([part for part in [ctx.label.workspace_root, ctx.label.package, ctx.attr.library_root] if part]),
    )]

coq_toolchain = rule(
    doc = "An installation of Coq. Register it for `@rules_ml//toolchain:coq_toolchain_type`.",
    implementation = _coq_toolchain_impl,
    attrs = {
        "coqc": tool_attr("The compiler."),
        "coqdep": tool_attr("The tool that orders sources."),
        "library": attr.label_list(doc = "The compiled theories, the plugins and their META files.", allow_files = True),
        "library_root": attr.string(doc = "The folder, in this package, that holds `coq` and `coq-core`.", mandatory = True),
    },
    provides = [platform_common.ToolchainInfo],
)

def _path_in_package(file):
    return file.short_path.removeprefix("../" + file.owner.repo_name + "/").removeprefix(file.owner.package + "/")

def _coq_extraction_impl(ctx):
    coq = ctx.toolchains[_COQ_TOOLCHAIN]
    args = ctx.actions.args()
    add_tool(args, "--coqc", coq.coqc)
    add_tool(args, "--coqdep", coq.coqdep)
    args.add(coq.library_root, format = "--library-root=%s")
    args.add(ctx.attr.logical_path, format = "--logical-path=%s")
    args.add_all(ctx.files.srcs, format_each = "--src=%s")
    args.add_all([_path_in_package(file) for file in ctx.files.srcs], format_each = "--name=%s")
    args.add_all(ctx.outputs.outs, format_each = "--out=%s")
    ctx.actions.run(
        executable = ctx.executable._extract,
        arguments = [args],
        inputs = depset(ctx.files.srcs, transitive = [coq.files]),
        outputs = ctx.outputs.outs,
        mnemonic = "CoqExtract",
        progress_message = "Extracting %{label} with Coq",
        execution_requirements = {"supports-path-mapping": "1"},
        toolchain = _COQ_TOOLCHAIN,
    )

coq_extraction = rule(
    doc = "Runs coqc on some files, and keeps what their `Extraction` commands write, unedited.",
    implementation = _coq_extraction_impl,
    attrs = {
        "logical_path": attr.string(doc = "The prefix of the files' module names, as for `coqc -R . PREFIX`."),
        "outs": attr.output_list(doc = "The .ml and .mli files to keep. Each is found by its base name.", mandatory = True, allow_empty = False),
        "srcs": attr.label_list(doc = "The .v files, in any order.", allow_files = [".v"], mandatory = True, allow_empty = False),
        "_extract": attr.label(default = "//toolchain/host:extract", allow_files = True, executable = True, cfg = "exec"),
    },
    toolchains = [_COQ_TOOLCHAIN],
)
