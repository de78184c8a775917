"""ml_binary and ml_test."""

load(":actions.bzl", "ML_TOOLCHAIN", "action_args", "compile_back", "declare", "link", "new_compiler", "pass_args", "prove", "transform")
load(":launcher.bzl", "quote", "runfile", "tool_words", "write_launcher")
load(":library.bzl", "SOURCE_ATTRS", "collect_runfiles", "compile_sources", "output_groups")
load(":passes.bzl", "COLLECTORS", "CPS_VARIANTS", "ENTRY", "FRONT_PASSES", "OPTIMIZE", "TYPECHECK")
load(":providers.bzl", "MlBinaryInfo")
load(":target.bzl", "BARE", "TARGETS", "TARGET_CHOICES", "program_transition")

_TEST_LIBRARY = Label("//testing")

_PROGRAM_ATTRS = SOURCE_ATTRS | {
    "cps": attr.string(doc = "The transformation to continuation-passing style.", default = CPS_VARIANTS[0], values = CPS_VARIANTS),
    "env": attr.string_dict(doc = "Variables for `bazel run` and `bazel test`. `$(rootpath ...)` of `data` is expanded."),
    "gc": attr.string(doc = "The garbage collector.", default = COLLECTORS[0], values = COLLECTORS),
    "optimize": attr.string(doc = "The mode: `auto` is -O2 under `-c opt`, and else -O0.", default = "auto", values = ["auto", "O0", "O2"]),
    "proved": attr.bool(doc = "Whether mlcheck, the proved checkers, must accept every pass on every unit of the program."),
    "target": attr.string(doc = "The machine to compile for: `auto` leaves it to the build.", default = TARGET_CHOICES[0], values = TARGET_CHOICES),
}

_TEST_ATTRS = _PROGRAM_ATTRS | {
    "chdir": attr.bool(doc = "Whether the program starts in its package's folder of the runfiles, and not at their root."),
    "exit_code": attr.int(doc = "The exit code that the program must give."),
    "expected": attr.label(doc = "What the program must print on standard output.", allow_single_file = True),
    "stdin": attr.label(doc = "The program's standard input.", allow_single_file = True),
}

def _add_plan(args, toolchain, info):
    """Adds the flags that describe a program, and returns the files that they name."""
    args.add(toolchain.stdlib, format = "--stdlib=%s")
    args.add_all(info.transitive_manifests, format_each = "--manifest=%s")
    return [depset([toolchain.stdlib]), info.transitive_manifests]

def _program_unit(ctx, compiler, toolchain, info, row, inputs):
    """Compiles the unit that runs the modules in their order."""
    args = pass_args(compiler, row)
    also_reads = _add_plan(args, toolchain, info)
    nml = transform(compiler, row.mnemonic, args, inputs, declare(compiler, "program" + row.extension), also_reads)
    return compile_back(compiler, "program", {"nml": nml}, ctx.attr.cps)

def _whole_program(ctx, compiler, toolchain, info):
    """Returns the units of -O2, and no object of the toolchain: the program holds what it uses of the standard library."""
    modules = [unit.irs.nml for unit in info.transitive_units.to_list()]
    return [_program_unit(ctx, compiler, toolchain, info, OPTIMIZE, modules)], []

def _separate_modules(ctx, compiler, toolchain, info):
    """Returns the units of -O0, and the standard library's object."""
    units = info.transitive_units.to_list()
    if ctx.attr.cps != "none":
        units = [compile_back(compiler, "cps/" + _module_stem(unit), _front_irs(compiler, unit), ctx.attr.cps) for unit in units]
    program = _program_unit(ctx, compiler, toolchain, info, ENTRY, [])
    return units + [program], [toolchain.stdlib_objects[ctx.attr.cps]]

def _front_irs(compiler, unit):
    """Only a proof reads those before nML."""
    return {row.output: getattr(unit.irs, row.output) for row in [TYPECHECK] + FRONT_PASSES if compiler.checker or row.output == "nml"}

def _proofs(compiler, toolchain, info, units, objects):
    """Returns the outputs of MlProve for all that a program links."""
    for unit in units:
        if not getattr(unit, "proof", None):
            fail("the program is to be proved, but the rule that made {} gives no proof of it".format(unit.object.short_path))
    args = action_args(compiler, "prove-link")
    linked = prove(compiler, "link.proved", args, [], _add_plan(args, toolchain, info))
    return [linked] + [unit.proof for unit in units] + [toolchain.proofs[object] for object in objects]

def _module_stem(unit):
    return unit.object.short_path.removeprefix("../").removesuffix(".o")

def _source_arguments(group):
    if group.lib:
        return ["--lib=" + group.lib]
    paths = [file.path for file in group.srcs]
    opens = ["--open=" + module for module in ("",) + getattr(group, "opens", ())]
    return ["--namespace=" + group.namespace] + opens + ["--checked-ints-in=" + path for path in paths if group.checked_ints] + paths

def _explore(ctx, compiler, info, whole):
    """Returns the page of `mlc explore`, which compiles all the sources again to keep their names."""
    page = ctx.actions.declare_file(ctx.label.name + ".html")
    args = ctx.actions.args()
    args.set_param_file_format("multiline")
    args.use_param_file("@%s")
    args.add_all(["explore", "-O2" if whole else "-O0", "--target=" + compiler.target, "--cps=" + ctx.attr.cps, "-o", page])
    if compiler.checker:
        args.add("--proved")
    args.add_all(info.transitive_source_groups, map_each = _source_arguments)
    ctx.actions.run(
        executable = compiler.mlc,
        arguments = [args],
        inputs = info.transitive_sources,
        outputs = [page],
        mnemonic = "MlExplore",
        progress_message = "MlExplore %{output}",
        toolchain = None,
    )
    return page

def _link_program(ctx, toolchain):
    """Returns the executable, the MlInfo of its modules and its output groups."""
    compiler = new_compiler(ctx, toolchain.tools)
    own = compile_sources(ctx, compiler, toolchain)
    if compiler.target == BARE and "unix" in [group.lib for group in own.info.transitive_source_groups.to_list()]:
        fail("@rules_ml//lib:unix needs an operating system, and the target {} has none".format(BARE))
    whole = ctx.attr.optimize == "O2" or (ctx.attr.optimize == "auto" and ctx.var["COMPILATION_MODE"] == "opt")
    if whole and compiler.checker:
        fail("`proved` needs -O0: the optimiser, which -O2 runs, has no proved checker. Set `optimize = \"O0\"`, or leave it out and build without `-c opt`.")
    units, objects = (_whole_program if whole else _separate_modules)(ctx, compiler, toolchain, own.info)
    objects = [toolchain.runtimes[ctx.attr.gc]] + objects
    elf = link(compiler, objects + toolchain.board_objects + [unit.object for unit in units], ctx.outputs.elf, strip = not whole and not compiler.debug)
    validations = own.validations + [unit.validation for unit in units] + [toolchain.validations[object] for object in objects]
    if compiler.checker:
        validations += _proofs(compiler, toolchain, own.info, units, objects)
    page = _explore(ctx, compiler, own.info, whole)
    return elf, own.info, output_groups(own.info.transitive_units.to_list(), units, own.debug, validations, explore = [page])

def _providers(ctx, toolchain, elf, groups, runner_words = [], runner_files = []):
    emulator = toolchain.emulator
    emulator_words = tool_words(emulator) + [quote(flag) for flag in toolchain.emulator_flags] if emulator else []
    if toolchain.tools.target == BARE:
        emulator_words = [runfile(toolchain.tools.mlc), "action", "serial", "--image=" + runfile(elf), "--"] + emulator_words
        runner_files = runner_files + [toolchain.tools.mlc]
    launcher = write_launcher(ctx, runner_words + emulator_words + [runfile(elf)], chdir = getattr(ctx.attr, "chdir", False))
    runfiles = collect_runfiles(ctx, [elf] + runner_files)
    if emulator:
        runfiles = runfiles.merge(ctx.runfiles(transitive_files = emulator.files))
    return [
        DefaultInfo(executable = launcher, files = depset([launcher, elf]), runfiles = runfiles),
        MlBinaryInfo(elf = elf, target = toolchain.tools.target),
        RunEnvironmentInfo({name: ctx.expand_location(value, ctx.attr.data) for name, value in ctx.attr.env.items()}),
        groups,
    ]

def _ml_binary_impl(ctx):
    toolchain = ctx.toolchains[ML_TOOLCHAIN]
    elf, _, groups = _link_program(ctx, toolchain)
    return _providers(ctx, toolchain, elf, groups)

def _runner_flags(ctx, info, bare):
    flags = [quote("--name=" + ctx.label.name), "--exit-code={}".format(ctx.attr.exit_code)]
    if bare and ctx.file.stdin:
        fail("`stdin` needs an operating system, and the target {} has none".format(BARE))

    # Cases are chosen through the environment, so on a board they all run as one.
    if not bare and any([manifest.owner == _TEST_LIBRARY for manifest in info.transitive_manifests.to_list()]):
        flags.append("--cases")
    if ctx.file.stdin:
        flags.append("--stdin=" + runfile(ctx.file.stdin))
    expected = ctx.file.expected
    if expected:
        flags.append("--expected=" + runfile(expected))
        if expected.is_source and not expected.owner.repo_name:
            flags.append(quote("--expected-source=" + expected.short_path))
    return flags

def _ml_test_impl(ctx):
    toolchain = ctx.toolchains[ML_TOOLCHAIN]
    elf, info, groups = _link_program(ctx, toolchain)
    words = [runfile(toolchain.test_runner)] + _runner_flags(ctx, info, toolchain.tools.target == BARE) + ["--"]
    return _providers(ctx, toolchain, elf, groups, words, [toolchain.test_runner] + ctx.files.expected + ctx.files.stdin)

ml_binary = rule(
    doc = "A program. `bazel run` runs it, under the toolchain's emulator if there is one.",
    implementation = _ml_binary_impl,
    attrs = _PROGRAM_ATTRS,
    cfg = program_transition,
    executable = True,
    outputs = {"elf": "%{name}.elf"},
    provides = [MlBinaryInfo],
    toolchains = [ML_TOOLCHAIN],
)

ml_test = rule(
    doc = "A program that passes if it gives the right exit code and output.",
    implementation = _ml_test_impl,
    attrs = _TEST_ATTRS,
    cfg = program_transition,
    outputs = {"elf": "%{name}.elf"},
    provides = [MlBinaryInfo],
    test = True,
    toolchains = [ML_TOOLCHAIN],
)

def ml_test_on_both_targets(name, **kwargs):
    """Declares the ml_tests NAME_ppc32 and NAME_amd64, and NAME as the suite of both.

    Args:
        name: the suite's name.
        **kwargs: the attributes of an ml_test, but for `target`.
    """
    tests = [name + "_" + target for target in TARGETS]
    for test, target in zip(tests, TARGETS):
        ml_test(name = test, target = target, **kwargs)
    manual = [tag for tag in kwargs.get("tags", []) if tag == "manual"]
    native.test_suite(name = name, tests = tests, tags = manual, visibility = kwargs.get("visibility"))
