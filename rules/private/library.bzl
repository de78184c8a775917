"""ml_library, and the compilation of sources that programs share with it."""

load(":actions.bzl", "ML_TOOLCHAIN", "compile_back", "compile_front", "declare", "new_compiler", "pass_args", "run_mlc")
load(":passes.bzl", "BACK_PASSES", "FRONT_PASSES", "TYPECHECK")
load(":preprocess.bzl", "PREPROCESS_ATTRS", "preprocess")
load(":providers.bzl", "MlInfo")
load(":warnings.bzl", "WARNING_ATTRS", "add_warnings", "find_extracted")

SOURCE_ATTRS = PREPROCESS_ATTRS | WARNING_ATTRS | {
    "checked_ints": attr.bool(doc = "Whether arithmetic on ints in `srcs` raises an exception where it would wrap."),
    "data": attr.label_list(doc = "Files that the program reads when it runs.", allow_files = True),
    "deps": attr.label_list(doc = "The libraries whose modules the sources name.", providers = [MlInfo]),
    "opens": attr.string_list(doc = "The modules that are open from the start of each source."),
    "srcs": attr.label_list(doc = "The .ml and .mli files, in any order.", allow_files = [".ml", ".mli"], aspects = [find_extracted]),
}

_DUPLICATE_CURE = "Keep one copy if Coq extracted both from one module, and else put one in a library with a `namespace`."

def display_path(file):
    """The path of a source in messages and in programs. It is the same in every configuration."""
    path = file.short_path
    return "external/" + path.removeprefix("../") if path.startswith("../") else path

def _stems(sources):
    """Names the outputs of each .ml file."""
    seen = {}
    for file in sources:
        if file.extension != "ml":
            continue
        stem = file.basename.removesuffix(".ml")
        if stem in seen:
            fail("{} and {} define the same module. {}".format(seen[stem].short_path, file.short_path, _DUPLICATE_CURE))
        seen[stem] = file
    return ["modules/" + stem for stem in seen]

def _namespace(ctx):
    return getattr(ctx.attr, "namespace", "")

def _source_group(srcs, namespace = "", checked_ints = False, lib = "", opens = []):
    return struct(checked_ints = checked_ints, lib = lib, namespace = namespace, opens = tuple(opens), srcs = tuple(srcs))

def _source_groups(info):
    """An MlInfo that a user's rule made may have only `transitive_sources`."""
    if hasattr(info, "transitive_source_groups"):
        return info.transitive_source_groups
    return depset([_source_group(info.transitive_sources.to_list())])

def _typecheck(ctx, compiler, sources, stdlib, direct, indirect, stems):
    outputs = struct(
        interface = declare(compiler, "interface.pb"),
        manifest = declare(compiler, "manifest.pb"),
        eml = [declare(compiler, stem + TYPECHECK.extension) for stem in stems],
        debug = [declare(compiler, stem + ".debug.pb") for stem in stems],
    )
    args = pass_args(
        compiler,
        TYPECHECK,
        label = str(ctx.label).lstrip("" if ctx.label.repo_name else "@"),
        stdlib = stdlib,
        interface = outputs.interface,
        manifest = outputs.manifest,
    )
    if hasattr(ctx.attr, "_trusted"):
        args.add("--trusted")
    if _namespace(ctx):
        args.add(_namespace(ctx), format = "--namespace=%s")
    if ctx.attr.checked_ints:
        args.add("--checked-ints")
    args.add_all(ctx.attr.opens, format_each = "--open=%s")
    add_warnings(ctx, args, display_path)
    args.add_all(direct, format_each = "--dep=%s")
    args.add_all(indirect, format_each = "--indirect=%s")
    args.add_all(sources, format_each = "--src=%s")
    args.add_all(ctx.files.srcs, map_each = display_path, format_each = "--display=%s")
    args.add_all(outputs.eml, format_each = "--eml=%s")
    args.add_all(outputs.debug, format_each = "--debug=%s")
    inputs = depset(sources + [stdlib], transitive = [indirect])
    run_mlc(compiler, TYPECHECK.mnemonic, args, inputs, [outputs.interface, outputs.manifest] + outputs.eml + outputs.debug)
    return outputs

def compile_sources(ctx, compiler, toolchain):
    """Declares the actions for a rule's `srcs`.

    Args:
        ctx: the context of a rule with SOURCE_ATTRS.
        compiler: from new_compiler.
        toolchain: the ml_toolchain.

    Returns:
        A struct: `info` is the MlInfo; `units`, `debug` and `validations` are of this rule's own modules.
    """
    deps = [dep[MlInfo] for dep in ctx.attr.deps]
    visible = depset(transitive = [dep.interfaces for dep in deps])
    interfaces = depset(transitive = [dep.transitive_interfaces for dep in deps])
    manifests, units, debug, validations, groups = [], [], [], [], []
    sources = [preprocess(ctx, compiler, file, display_path(file)) for file in ctx.files.srcs]
    if sources:
        groups = [_source_group(sources, _namespace(ctx), ctx.attr.checked_ints, ctx.label.name if hasattr(ctx.attr, "_trusted") else "", ctx.attr.opens)]
        stems = _stems(ctx.files.srcs)
        typed = _typecheck(ctx, compiler, sources, toolchain.stdlib_interface, visible, interfaces, stems)
        visible = depset([typed.interface])
        manifests, debug = [typed.manifest], typed.debug
        for stem, eml in zip(stems, typed.eml):
            irs, validation = compile_front(compiler, stem, eml)
            units.append(compile_back(compiler, stem, irs, "none"))
            validations.append(validation)
    info = MlInfo(
        interfaces = visible,
        transitive_interfaces = depset(transitive = [visible, interfaces]),
        transitive_manifests = depset(manifests, transitive = [dep.transitive_manifests for dep in deps], order = "postorder"),
        transitive_source_groups = depset(groups, transitive = [_source_groups(dep) for dep in deps], order = "postorder"),
        transitive_sources = depset(sources, transitive = [dep.transitive_sources for dep in deps], order = "postorder"),
        transitive_units = depset(units, transitive = [dep.transitive_units for dep in deps], order = "postorder"),
    )
    return struct(info = info, units = units, debug = debug, validations = validations)

def output_groups(modules, linked, debug, validations, **others):
    """Returns an output group for each IR, and the validations that Bazel runs beside the build.

    Args:
        modules: the units that have the IRs before nML.
        linked: the units that have nML and the later IRs.
        debug: the files of names and positions.
        validations: the outputs of MlValidate and MlProve.
        **others: more groups.

    Returns:
        An OutputGroupInfo.
    """
    groups = {row.output: [getattr(unit.irs, row.output) for unit in modules] for row in [TYPECHECK] + FRONT_PASSES}
    groups |= {row.output: [getattr(unit.irs, row.output) for unit in linked] for row in BACK_PASSES}
    return OutputGroupInfo(debug = debug, objects = [unit.object for unit in linked], _validation = validations, **(groups | others))

def collect_runfiles(ctx, files = []):
    """Returns some files, the rule's `data`, and the runfiles of its `data` and `deps`."""
    inherited = [target[DefaultInfo].default_runfiles for target in ctx.attr.data + ctx.attr.deps]
    return ctx.runfiles(files + ctx.files.data).merge_all(inherited)

def _ml_library_impl(ctx):
    if _namespace(ctx) and not ctx.files.srcs:
        fail("`namespace` is for the modules of `srcs`, and there are none")
    toolchain = ctx.toolchains[ML_TOOLCHAIN]
    library = compile_sources(ctx, new_compiler(ctx, toolchain.tools), toolchain)
    return [
        DefaultInfo(files = library.info.interfaces, runfiles = collect_runfiles(ctx)),
        library.info,
        output_groups(library.units, library.units, library.debug, library.validations + [unit.proof for unit in library.units if unit.proof]),
    ]

ml_library = rule(
    doc = "Modules that other targets may use. A library without `srcs` stands for its `deps`.",
    implementation = _ml_library_impl,
    attrs = SOURCE_ATTRS | {
        "namespace": attr.string(doc = "The module, such as `Foo`, under which other targets find the modules of `srcs`."),
    },
    provides = [MlInfo],
    toolchains = [ML_TOOLCHAIN],
)

bundled_library = rule(
    doc = "An ml_library that comes with the compiler, and may name the primitives of its IRs.",
    implementation = _ml_library_impl,
    attrs = SOURCE_ATTRS | {"_trusted": attr.bool(default = True)},
    provides = [MlInfo],
    toolchains = [ML_TOOLCHAIN],
)
