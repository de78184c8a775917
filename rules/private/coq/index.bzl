"""The index of Requires.

A rule cannot read its sources, yet Bazel must know which action waits for which before it runs any. A repository rule can
read them, and Bazel runs it again when one changes. So the repository rules_ml_coq_index lists the Requires of every `.v`
file of the main repository. It is only a help: a file that it lacks is ordered when it is built, in slots.bzl.
"""

load(":providers.bzl", "CoqIndexInfo")
load(":requires.bzl", "scan")

_FOLDERS = "RULES_ML_COQ_FOLDERS"

def _coq_index_impl(ctx):
    by_base_name = {}
    for path in ctx.attr.requires:
        lookalike = json.encode({"Label": ctx.attr.owners.get(path, ""), "Path": path})
        by_base_name.setdefault(path.rpartition("/")[2].removesuffix(".v"), []).append(lookalike)
    return [CoqIndexInfo(by_base_name = by_base_name, requires = ctx.attr.requires)]

coq_index = rule(
    doc = "Hands the index to the Coq rules.",
    implementation = _coq_index_impl,
    attrs = {
        "owners": attr.string_dict(),
        "requires": attr.string_list_dict(),
    },
)

def find_sources(ctx, root, folders, ignored = []):
    """Lists some folders' `.v` files and subfolders, but for hidden folders and those behind symbolic links.

    Args:
        ctx: a repository rule's context.
        root: the path from which the others start.
        folders: where to look.
        ignored: folders to leave out.

    Returns:
        A sorted list of paths, in which a folder ends in a slash.
    """
    pruned = ["-name", ".?*", "-o", "-name", "node_modules", "-o", "!", "-readable", "-o", "!", "-executable"]
    for folder in ignored:
        pruned += ["-o", "-path", "./" + folder]
    found = ctx.execute(
        ["find"] + ["." if folder == "." else "./" + folder for folder in folders] +
        ["-type", "d", "(", "("] + pruned + [")", "-prune", "-o", "-printf", "%p/\n", ")", "-o", "-name", "*.v", "-xtype", "f", "-readable", "-print"],
        working_directory = str(root),
    )
    return sorted([line.removeprefix("./") for line in found.stdout.split("\n") if line.startswith("./")])

def _owner(ctx, name):
    """Guesses, from the text of its BUILD file, the label of the coq_library that holds a file. Only advice depends on it."""
    parts = name.split("/")
    for depth in range(len(parts) - 1, -1, -1):
        for build in [ctx.workspace_root.get_child("/".join(parts[:depth] + [base])) for base in ["BUILD.bazel", "BUILD"]]:
            if not build.exists or build.is_dir:
                continue
            calls = [call.split("\n)")[0] for call in ("\n" + ctx.read(build, watch = "auto")).split("\ncoq_library(")[1:]]
            listing = [call for call in calls if '"{}"'.format("/".join(parts[depth:])) in call] or [call for call in calls if "glob(" in call]
            if len(listing) != 1 or 'name="' not in listing[0].replace(" ", ""):
                return ""
            target = listing[0].replace(" ", "").partition('name="')[2].partition('"')[0]
            return "//" + "/".join(parts[:depth]) + ("" if depth and target == parts[depth - 1] else ":" + target)
    return ""

def _coq_index_repository_impl(ctx):
    root, requires = ctx.workspace_root, {}
    ignore_file = root.get_child(".bazelignore")
    ctx.watch(ignore_file)
    ignored = [line.strip().rstrip("/") for line in ctx.read(ignore_file).splitlines()] if ignore_file.exists else []
    folders = [folder.rstrip("/") for folder in ctx.os.environ.get(_FOLDERS, ".").split(":") if folder]
    for name in find_sources(ctx, root, folders, ignored) if folders else []:
        path = root.get_child(name) if name else root
        if path.is_dir:
            path.readdir(watch = "auto")
        elif path.exists:
            requires[name] = scan(ctx.read(path, watch = "auto"))
    ctx.file("BUILD.bazel", 'load({}, "coq_index")\n\ncoq_index(name = "index", owners = {}, requires = {}, visibility = ["//visibility:public"])\n'.format(
        repr(str(Label(":index.bzl"))),
        repr({name: _owner(ctx, name) for name in requires}),
        repr(requires),
    ))

_coq_index_repository = repository_rule(implementation = _coq_index_repository_impl, environ = [_FOLDERS], local = True)

def coq_index_repository():
    _coq_index_repository(name = "rules_ml_coq_index")

index = module_extension(doc = "The same repository, for MODULE.bazel.", implementation = lambda _: coq_index_repository())
