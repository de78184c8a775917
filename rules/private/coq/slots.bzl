"""The actions for files whose order is known only when they are built. The Go package toolchain/internal/coq/slots has the idea."""

load(":actions.bzl", "add_coq", "add_sources", "module_flag", "new_args", "outputs_of", "run")

_WIDEST = 16

def rows(count):
    """Returns the widths of rows that can hold the levels of any order of some files, a level a row.

    The level that has the middle file goes in the middle row, which is wide enough for all. At most half of the files come
    before it, and half after, and the rows on each side hold them in the same way. For 7 files: 1 3 1 7 1 3 1.

    Args:
        count: the number of files.

    Returns:
        A list of as many numbers.
    """
    widths, spans = [0] * count, [(0, count)]
    for _ in range(count):
        start, end = spans.pop()
        middle = (start + end) // 2
        widths[middle] = min(end - start, _WIDEST)
        spans += [span for span in [(start, middle), (middle + 1, end)] if span[0] < span[1]]
    return widths

def _slots_flag(plan):
    return "--slots=" + plan.dirname

def compile_in_slots(ctx, modules, usable, imports, add_library):
    """Declares the actions that make some modules.

    Args:
        ctx: the rule's context.
        modules: those to make.
        usable: a list of all other modules that they may load.
        imports: a depset of the precompiled libraries that they may load.
        add_library: adds to an Args the flags that are the same for all the files.
    """
    folder = ctx.label.name + ".slots/"
    sources = [module.source for module in modules]
    widths = rows(len(modules))
    plan = ctx.actions.declare_file(folder + "plan.json")

    def planned(action):
        return new_args(ctx, action).add(plan, format = "--plan=%s").add_all([plan], map_each = _slots_flag)

    args = add_library(planned("plan")).add_all(usable, map_each = module_flag).add_all(widths, format_each = "--row=%s")
    add_sources(args, "--source", sources)
    add_sources(args, "--other", [file for file in ctx.files.srcs if file not in sources])
    run(ctx, "CoqPlan", "Ordering the Coq files of %{label}", args, ctx.files.srcs, [plan])

    done, first = depset(ctx.files.srcs + [plan] + outputs_of(usable)), 0
    for width in widths:
        slots = range(first, first + width)
        bundles = [ctx.actions.declare_file("{}{}.zip".format(folder, slot)) for slot in slots]
        args = add_library(planned("stage")).add_all(usable, map_each = module_flag)
        args.add(first, format = "--first=%s").add(first + width, format = "--end=%s")
        run(ctx, "CoqStage", "Staging Coq files of %{label}", args, done, bundles)
        results = []
        for slot, bundle in zip(slots, bundles):
            object, report = [ctx.actions.declare_file("{}{}.{}".format(folder, slot, extension)) for extension in ["vo", "json"]]
            args = new_args(ctx, "compile-bundle").add(bundle, format = "--bundle=%s")
            args.add(object, format = "--object=%s").add(report, format = "--report=%s")
            inputs = depset([bundle], transitive = [add_coq(ctx, args, imports)])
            run(ctx, "CoqCompile", "Checking a Coq file of %{label}", args, inputs, [object, report])
            results += [object, report]
        done, first = depset(results, transitive = [done]), first + width

    args = add_library(planned("place")).add_all(modules, map_each = module_flag)
    run(ctx, "CoqPlace", "Naming the compiled Coq files of %{label}", args, done, outputs_of(modules))
