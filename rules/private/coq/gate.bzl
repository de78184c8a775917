"""coq_extraction and coq_assumptions_test, which judge what their libraries assume."""

load("//rules/private:launcher.bzl", "runfile", "write_launcher")
load("//rules/private:target.bzl", "forget_attributes")
load(":actions.bzl", "MLCOQ_ATTR", "add_coq", "add_outputs", "add_texts", "for_runfiles", "import_flag_with", "module_flag", "module_flag_with", "new_args", "outputs_of", "run")
load(":library.bzl", "COQ_ATTRS", "by_name", "compile_sources")
load(":providers.bzl", "CoqInfo", "merged")
load(":toolchain.bzl", "COQ_TOOLCHAIN")

# Tells `allowed_axioms = []` from no such attribute.
_NOT_GIVEN = [""]

def _coq_extraction_impl(ctx):
    deps = merged(ctx.attr.deps)
    own = compile_sources(ctx, deps)
    modules = deps.transitive_modules.to_list() + own
    args = new_args(ctx, "extract").add_all(modules, map_each = module_flag)
    args.add_all([module.name for module in own], format_each = "--own=%s")
    add_outputs(args, ctx.outputs.outs)
    if ctx.attr.allowed_axioms != _NOT_GIVEN:
        add_texts(args, "--allow", ctx.attr.allowed_axioms)
    elif not ctx.attr.deps:
        args.add("--lenient")
    inputs = depset(outputs_of(modules), transitive = [add_coq(ctx, args, deps.transitive_imports)])
    run(ctx, "CoqExtract", "Extracting %{label} with Coq", args, inputs, ctx.outputs.outs)

coq_extraction = rule(
    doc = "Runs coqc on some files, and keeps what their `Extraction` commands write, unedited.",
    implementation = _coq_extraction_impl,
    attrs = COQ_ATTRS | {
        "allowed_axioms": attr.string_list(doc = "The admitted proofs and unrealised axioms to accept.", default = _NOT_GIVEN),
        # Programs for different targets share one check of the proofs.
        "deps": attr.label_list(doc = "The libraries whose modules the sources require.", providers = [CoqInfo], cfg = forget_attributes),
        "outs": attr.output_list(doc = "The .ml and .mli files to keep. Each is found by its path, or else by its base name.", mandatory = True, allow_empty = False),
        "srcs": attr.label_list(doc = "The .v files, in any order.", allow_files = [".v"], mandatory = True, allow_empty = False),
    },
    toolchains = [COQ_TOOLCHAIN],
)

def _short_path(file):
    return file.short_path

def _coq_assumptions_test_impl(ctx):
    deps = merged(ctx.attr.deps)
    words, tools = for_runfiles(ctx.toolchains[COQ_TOOLCHAIN])
    modules, imports = by_name(deps.transitive_modules.to_list()).values(), deps.transitive_imports.to_list()
    job = ctx.actions.declare_file(ctx.label.name + ".arguments")
    ctx.actions.write(job, "\n".join(
        [module_flag_with(_short_path, module) for module in modules] +
        [import_flag_with(_short_path, library) for library in imports] +
        ["--own=" + module.name for module in deps.modules.to_list()] +
        ["--theorem=" + json.encode(name) for name in ctx.attr.theorems] +
        ["--allow=" + json.encode(name) for name in ctx.attr.allowed_axioms],
    ))
    launcher = write_launcher(ctx, ["env", "-C", '"$here"', runfile(ctx.executable._mlcoq), "assumptions", "@" + runfile(job)] + words)
    files = depset(transitive = [tools] + [library.files for library in imports])
    return [DefaultInfo(executable = launcher, runfiles = ctx.runfiles([job, ctx.executable._mlcoq] + outputs_of(modules), files))]

coq_assumptions_test = rule(
    doc = "Checks that some theorems rest on no axiom but the allowed ones, and checks their libraries again with coqchk.",
    implementation = _coq_assumptions_test_impl,
    attrs = {
        "allowed_axioms": attr.string_list(doc = "The axioms to accept."),
        "deps": attr.label_list(doc = "The libraries that hold the theorems.", providers = [CoqInfo], mandatory = True, allow_empty = False),
        "theorems": attr.string_list(doc = "Their names, in full or by their last parts.", mandatory = True, allow_empty = False),
        "_mlcoq": MLCOQ_ATTR,
    },
    test = True,
    toolchains = [COQ_TOOLCHAIN],
)
