"""coq_repository: someone else's library, built from its source."""

load(":index.bzl", "find_sources")
load(":requires.bzl", "scan")

def _coq_repository_impl(ctx):
    ctx.download_and_extract(ctx.attr.urls, sha256 = ctx.attr.sha256, stripPrefix = ctx.attr.strip_prefix)
    names = [name for name in find_sources(ctx, ctx.path("."), ["."]) if name.endswith(".v")]
    srcs = [name for name in names if not [path for path in ctx.attr.exclude if (name + "/").startswith(path.rstrip("/") + "/")]]
    if not srcs:
        fail("the archive has no .v file under " + repr(ctx.attr.strip_prefix))
    attributes = {
        "deps": [str(dep) for dep in ctx.attr.deps],
        "flags": ctx.attr.flags,
        "logical_path": ctx.attr.logical_path,
        "name": ctx.name.replace("~", "+").rpartition("+")[2],
        "requires": {name: scan(ctx.read(name, watch = "no")) for name in srcs},
        "srcs": srcs,
        "visibility": ["//visibility:public"],
    }
    ctx.file("BUILD.bazel", 'load({}, "coq_library")\n\ncoq_library(\n{})\n'.format(
        repr(str(Label("//rules:defs.bzl"))),
        "".join(["    {} = {},\n".format(name, repr(value)) for name, value in attributes.items()]),
    ))

coq_repository = repository_rule(
    doc = "Fetches an archive, and makes one coq_library, `@NAME`, of its `.v` files.",
    implementation = _coq_repository_impl,
    attrs = {
        "deps": attr.label_list(doc = "As for coq_library."),
        "exclude": attr.string_list(doc = "Files and folders to leave out."),
        "flags": attr.string_list(doc = "As for coq_library."),
        "logical_path": attr.string(doc = "As for coq_library.", mandatory = True),
        "sha256": attr.string(doc = "The archive's checksum."),
        "strip_prefix": attr.string(doc = "The archive's folder that the logical path names."),
        "urls": attr.string_list(doc = "Where the archive is.", mandatory = True, allow_empty = False),
    },
)
