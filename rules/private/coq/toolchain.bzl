"""coq_toolchain, and coq_import for the libraries that were compiled with one."""

load("//rules/private:providers.bzl", "MlToolInfo")
load("//rules/private:tool.bzl", "tool_attr")
load(":providers.bzl", "CoqInfo", "merged")

COQ_TOOLCHAIN = Label("//toolchain:coq_toolchain_type")

def _folder(ctx, name):
    """Returns the two paths of a folder of sources in the rule's package: in an action, and in the runfiles."""
    inside = [part for part in [ctx.label.package, name] if part and part != "."]
    return struct(
        path = "/".join([ctx.label.workspace_root or "."] + inside),
        short_path = "/".join(["../" + ctx.label.repo_name if ctx.label.repo_name else "."] + inside),
    )

def _coq_toolchain_impl(ctx):
    coqc = ctx.attr.coqc[MlToolInfo]
    return [platform_common.ToolchainInfo(
        coqc = coqc,
        coqc_flags = ctx.attr.coqc_flags,
        coqchk = ctx.attr.coqchk[MlToolInfo] if ctx.attr.coqchk else None,
        files = depset(ctx.files.library, transitive = [coqc.files]),
        root = _folder(ctx, ctx.attr.library_root),
        # Every part of the name of a standard module is among these.
        standard_words = {word: None for file in ctx.files.library for word in file.path.removesuffix(".vo").split("/")} | {"Coq": None, "Corelib": None},
    )]

coq_toolchain = rule(
    doc = "An installation of Coq. Register it for `@rules_ml//toolchain:coq_toolchain_type`.",
    implementation = _coq_toolchain_impl,
    attrs = {
        "coqc": tool_attr("The compiler."),
        "coqc_flags": attr.string_list(doc = "The compiler's first arguments."),
        "coqchk": tool_attr("The checker, which coq_assumptions_test needs.", mandatory = False),
        "coqdep": tool_attr("Not used.", mandatory = False),
        "library": attr.label_list(doc = "The compiled theories, the plugins and their META files.", allow_files = True),
        "library_root": attr.string(doc = "The folder, in this package, that holds `coq` and `coq-core`.", mandatory = True),
    },
    provides = [platform_common.ToolchainInfo],
)

def _coq_import_impl(ctx):
    files = depset(ctx.files.srcs)
    if [file for file in ctx.files.srcs if not file.is_source]:
        fail("`srcs` must not be generated")
    library = struct(
        files = files,
        folder = _folder(ctx, ctx.attr.folder),
        label = short_label(ctx.label),
        logical_path = ctx.attr.logical_path,
        plugins = _folder(ctx, ctx.attr.plugins) if ctx.attr.plugins else None,
    )
    deps = merged(ctx.attr.deps)
    return [DefaultInfo(files = files), CoqInfo(
        imports = depset([library]),
        modules = depset(),
        transitive_imports = depset([library], transitive = [deps.transitive_imports]),
        transitive_modules = depset(),
        transitive_sources = depset(),
    )]

coq_import = rule(
    doc = "A library that came compiled, by the toolchain's own Coq.",
    implementation = _coq_import_impl,
    attrs = {
        "deps": attr.label_list(doc = "The `coq_import`s that it requires.", providers = [CoqInfo]),
        "folder": attr.string(doc = "The folder, in this package, that the logical path names.", default = "."),
        "logical_path": attr.string(doc = "The prefix of its module names.", mandatory = True),
        "plugins": attr.string(doc = "The folder, in this package, that holds the findlib packages of its plugins."),
        "srcs": attr.label_list(doc = "The .vo files, and the plugins' META and .cmxs files.", allow_files = True),
    },
    provides = [CoqInfo],
)

def short_label(label):
    """Returns a label as a user would write it in `deps`. A repository's canonical name ends in its usual one."""
    repository = label.repo_name.replace("~", "+").rstrip("+").rpartition("+")[2]
    name = "" if label.name == label.package.rpartition("/")[2] else ":" + label.name
    return "{}//{}{}".format("@" + repository if repository else "", label.package, name)
