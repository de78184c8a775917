"""The providers of the Coq rules."""

CoqInfo = provider(
    doc = "A compiled Coq library.",
    fields = {
        "imports": "depset of struct: the precompiled libraries that a direct dependent may require.",
        "modules": "depset of struct: the modules that a direct dependent may require.",
        "transitive_imports": "depset of struct: those, and the precompiled libraries of all dependencies.",
        "transitive_modules": "depset of struct: those, and the modules of all dependencies.",
        "transitive_sources": "depset of File: the `.v` files of all those modules.",
    },
)

CoqIndexInfo = provider(
    doc = "What the `.v` files of the main repository require.",
    fields = {
        "by_base_name": "dict: the files that have each base name, without `.v`, as values of mlcoq's --lookalike.",
        "requires": "dict: each path's Requires, as `scan` gives them.",
    },
)

def merged(deps):
    """Returns the CoqInfo of a library that has only some `deps`."""
    return CoqInfo(**{
        field: depset(transitive = [getattr(dep[CoqInfo], field) for dep in deps])
        for field in ["imports", "modules", "transitive_imports", "transitive_modules", "transitive_sources"]
    })
