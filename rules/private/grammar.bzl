"""ml_lex, ml_yacc and ml_menhir."""

load(":library.bzl", "display_path")
load(":providers.bzl", "MlToolInfo")
load(":tool.bzl", "add_tool")

_GRAMMAR_ATTRS = {
    "flags": attr.string_list(doc = "More flags for the generator."),
    "_mlc": attr.label(default = "//toolchain/host:mlc", allow_files = True, executable = True, cfg = "exec"),
}

def _generator(label):
    """An attribute of one rule, and no toolchain, so that Bazel fetches only the generators in use."""
    return attr.label(default = label, cfg = "exec", providers = [MlToolInfo])

def _generate(ctx, mnemonic, extensions, flags):
    src, tool, folder = ctx.file.src, ctx.attr._generator[MlToolInfo], ctx.label.name + ".ml_files/"
    outputs = [ctx.actions.declare_file(folder + src.basename.removesuffix(src.extension) + extension) for extension in extensions]
    reports = ctx.actions.declare_directory(folder + "reports")
    args = ctx.actions.args()
    args.add_all(["action", "grammar", src])
    add_tool(args, "--tool", tool)
    args.add_all(flags, format_each = "--tool=%s")
    args.add(display_path(src), format = "--display=%s")
    args.add(display_path(outputs[0]).rpartition("/")[0], format = "--display-folder=%s")
    args.add_all(outputs, format_each = "--out=%s")
    args.add_all([reports], format_each = "--reports=%s", expand_directories = False)
    ctx.actions.run(
        executable = ctx.executable._mlc,
        arguments = [args],
        inputs = depset([src], transitive = [tool.files]),
        outputs = outputs + [reports],
        mnemonic = mnemonic,
        progress_message = mnemonic + " %{label}",
        execution_requirements = {"supports-path-mapping": "1"},
    )
    return [DefaultInfo(files = depset(outputs)), OutputGroupInfo(reports = [reports])]

def _ml_lex_impl(ctx):
    return _generate(ctx, "MlLex", ["ml"], ["-q"] + ctx.attr.flags)

def _ml_yacc_impl(ctx):
    return _generate(ctx, "MlYacc", ["ml", "mli"], ctx.attr.flags)

def _ml_menhir_impl(ctx):
    # Menhir's default back end needs the type of every nonterminal, and this one does not. A later flag overrides it.
    return _generate(ctx, "MlMenhir", ["ml", "mli"], ["--code-ancient"] + ctx.attr.flags)

ml_lex = rule(
    doc = "Runs ocamllex. The target stands for the .ml file, in `srcs`.",
    implementation = _ml_lex_impl,
    attrs = _GRAMMAR_ATTRS | {
        "src": attr.label(doc = "The .mll file.", allow_single_file = [".mll"], mandatory = True),
        "_generator": _generator("@rules_ml_ocaml_tools//:ocamllex"),
    },
)

ml_yacc = rule(
    doc = "Runs ocamlyacc. The target stands for the .ml and .mli files, in `srcs`.",
    implementation = _ml_yacc_impl,
    attrs = _GRAMMAR_ATTRS | {
        "src": attr.label(doc = "The .mly file.", allow_single_file = [".mly"], mandatory = True),
        "_generator": _generator("@rules_ml_ocaml_tools//:ocamlyacc"),
    },
)

ml_menhir = rule(
    doc = "Runs Menhir. The target stands for the .ml and .mli files, in `srcs`.",
    implementation = _ml_menhir_impl,
    attrs = _GRAMMAR_ATTRS | {
        "src": attr.label(doc = "The .mly file.", allow_single_file = [".mly"], mandatory = True),
        "_generator": _generator("@rules_ml_menhir//:menhir"),
    },
)
