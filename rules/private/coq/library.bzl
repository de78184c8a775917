"""coq_library, and the compilation of sources that it shares with coq_extraction."""

load(":actions.bzl", "MLCOQ_ATTR", "add_coq", "add_sources", "add_texts", "is_name", "module_flag", "new_args", "outputs_of", "path_in_package", "run", "source_name")
load(":providers.bzl", "CoqIndexInfo", "CoqInfo", "merged")
load(":requires.bzl", "LOAD", "label_of", "resolve")
load(":slots.bzl", "compile_in_slots")
load(":toolchain.bzl", "COQ_TOOLCHAIN", "short_label")

def _declare(ctx, source):
    """Returns a source's module, but for what it needs."""
    stem = source_name(source).removesuffix(".v")
    parts = (ctx.attr.logical_path.split(".") if ctx.attr.logical_path else []) + stem.split("/")
    for part in parts:
        if not is_name(part):
            fail("{} would be the module {}, but {} is not a name in Coq".format(source.short_path, ".".join(parts), repr(part)))
    return struct(
        label = short_label(ctx.label),
        logical_path = ctx.attr.logical_path,
        name = ".".join(parts),
        object = ctx.actions.declare_file("{}.coq/{}.vo".format(ctx.label.name, stem)),
        report = ctx.actions.declare_file("{}.coq/{}.json".format(ctx.label.name, stem)),
        source = source,
    )

def _completed(module, needs):
    """Adds to a module the depset of all modules that it may load."""
    return struct(needs = needs, **{field: getattr(module, field) for field in ["label", "logical_path", "name", "object", "report", "source"]})

def by_name(modules):
    """Returns a dict of some modules, which must have different names.

    Args:
        modules: a list.

    Returns:
        The dict.
    """
    named = {}
    for module in modules:
        other = named.setdefault(module.name, module)
        if other != module:
            fail("{} of {} and {} of {} are both the module {}. Give a library another `logical_path`, or list the file once.".format(
                other.source.short_path,
                other.label,
                module.source.short_path,
                module.label,
                module.name,
            ))
    return named

def _requires(ctx, source):
    """Returns what a source requires, or None if that is known only when it is built."""
    requires = ctx.attr.requires.get(path_in_package(source))
    if requires == None and source.is_source and not source.owner.repo_name:
        requires = ctx.attr._index[CoqIndexInfo].requires.get(source.short_path)
    return None if requires == None or LOAD in requires else requires

def _lookalikes(ctx, require, imports):
    """Returns the workspace's files that a Require may mean, if nothing else can meet it."""
    name = require.replace(":", ".")
    imported = [library for library in imports if name.startswith(library.logical_path + ".")]
    if imported or all([word in ctx.toolchains[COQ_TOOLCHAIN].standard_words for word in name.split(".")]):
        return []
    return ctx.attr._index[CoqIndexInfo].by_base_name.get(label_of(require), [])

def _sorted(own, required):
    """Returns the modules that can be ordered now, each after those that it requires. The rest are in or after a cycle or an unknown file."""
    waiting, dependents = {}, {module.name: [] for module in own}
    for name, modules in required.items():
        firsts = {module.name: None for module in modules if module.name in dependents}
        waiting[name] = len(firsts)
        for first in firsts:
            dependents[first].append(name)
    order = [name for name, count in waiting.items() if not count]
    for i in range(len(own)):
        for name in dependents[order[i]] if i < len(order) else []:
            waiting[name] -= 1
            if not waiting[name]:
                order.append(name)
    return order

def compile_sources(ctx, deps):
    """Declares the actions that compile a rule's `srcs`.

    Args:
        ctx: the rule's context.
        deps: the merged CoqInfo of its `deps`.

    Returns:
        A list of their modules.
    """
    own = [_declare(ctx, source) for source in ctx.files.srcs]
    others, imports = deps.transitive_modules.to_list(), deps.transitive_imports.to_list()
    modules = by_name(others + own)
    direct = {library.label: None for library in deps.modules.to_list() + deps.imports.to_list()}
    indirect = {library.label: None for library in others + imports if library.label not in direct}
    by_label = {}
    for module in modules.values():
        by_label.setdefault(label_of(module.name), []).append(module)

    def add_library(args, libraries = others):
        args.add(short_label(ctx.label), format = "--label=%s").add(ctx.attr.logical_path, format = "--logical-path=%s")
        add_texts(args, "--flag", ctx.attr.flags)
        return args.add_all([library.label for library in libraries + imports if library.label in indirect], format_each = "--indirect=%s", uniquify = True)

    required, lookalikes = {}, {}
    for module in own:
        requires = _requires(ctx, module.source)
        if requires == None:
            continue
        required[module.name], lookalikes[module.name] = [], []
        for require in requires:
            candidates = [other for other in by_label.get(label_of(require), []) if other.name != module.name]
            found = resolve(require, candidates, ctx.attr.logical_path, indirect)
            required[module.name] += found
            lookalikes[module.name] += [] if found else _lookalikes(ctx, require, imports)

    ordered = {}
    for name in _sorted(own, required):
        firsts = [modules[first.name] for first in required[name]]
        module = _completed(modules[name], depset(firsts, transitive = [first.needs for first in firsts]))
        modules[name], ordered[name] = module, module
        args = add_library(new_args(ctx, "compile"), firsts).add_all(module.needs, map_each = module_flag)
        add_sources(args, "--source", [module.source])
        args.add_all(lookalikes[name], format_each = "--lookalike=%s")
        args.add(module.object, format = "--object=%s").add(module.report, format = "--report=%s")
        inputs = depset([module.source] + [first.object for first in module.needs.to_list()], transitive = [add_coq(ctx, args, deps.transitive_imports)])
        run(ctx, "CoqCompile", "Checking {} with Coq".format(module.source.short_path), args, inputs, outputs_of([module]))

    rest = [module for module in own if module.name not in ordered]
    if rest:
        compile_in_slots(ctx, rest, others + ordered.values(), deps.transitive_imports, add_library)

    # For all that a dependent knows, each of the rest loads everything.
    needs = depset(ordered.values() + rest, transitive = [deps.transitive_modules])
    return ordered.values() + [_completed(module, needs) for module in rest]

def _coq_library_impl(ctx):
    deps = merged(ctx.attr.deps)
    if not ctx.files.srcs:
        return [deps, DefaultInfo(files = depset(transitive = [dep[DefaultInfo].files for dep in ctx.attr.deps]))]
    for source in ctx.files.srcs:
        if source_name(source) != path_in_package(source):
            fail("{} lies in a folder whose name cannot be part of a module's".format(source.short_path))
    modules = compile_sources(ctx, deps)
    return [
        DefaultInfo(files = depset([module.object for module in modules])),
        CoqInfo(
            imports = depset(),
            modules = depset(modules),
            transitive_imports = deps.transitive_imports,
            transitive_modules = depset(modules, transitive = [deps.transitive_modules]),
            transitive_sources = depset(ctx.files.srcs, transitive = [deps.transitive_sources]),
        ),
    ]

COQ_ATTRS = {
    "flags": attr.string_list(doc = "More arguments of coqc, such as `-w` and a list of warnings."),
    "logical_path": attr.string(doc = "The prefix of the files' module names, as for `coqc -R . PREFIX`."),
    "requires": attr.string_list_dict(doc = "The Requires of files that are generated or in another repository, by their paths in the package."),
    "_index": attr.label(default = "@rules_ml_coq_index//:index"),
    "_mlcoq": MLCOQ_ATTR,
}

coq_library = rule(
    doc = "Checks some `.v` files with Coq, one action a file.",
    implementation = _coq_library_impl,
    attrs = COQ_ATTRS | {
        "deps": attr.label_list(doc = "The libraries whose modules the sources require.", providers = [CoqInfo]),
        "srcs": attr.label_list(doc = "The .v files, in any order.", allow_files = [".v"]),
    },
    provides = [CoqInfo],
    toolchains = [COQ_TOOLCHAIN],
)
