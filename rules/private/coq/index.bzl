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
        by_base_name.setdefault(path.rpartition("/")[2].removesuffix(".v"), []).append(path)
    return [CoqIndexInfo(by_base_name = by_base_name, requires = ctx.attr.requires)]

coq_index = rule(
    doc = "Hands the index to the Coq rules.",
    implementation = _coq_index_impl,
    attrs = {"requires": attr.string_list_dict()},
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
    ctx.file("BUILD.bazel", 'load({}, "coq_index")\n\ncoq_index(name = "index", requires = {}, visibility = ["//visibility:public"])\n'.format(
        repr(str(Label(":index.bzl"))),
        repr(requires),
    ))

_coq_index_repository = repository_rule(implementation = _coq_index_repository_impl, environ = [_FOLDERS], local = True)

def coq_index_repository():
    _coq_index_repository(name = "rules_ml_coq_index")

index = module_extension(doc = "The same repository, for MODULE.bazel.", implementation = lambda _: coq_index_repository())
