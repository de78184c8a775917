"""What the rules tell each other, and users' rules."""

MlUnitInfo = provider(
    doc = "The files made from one compilation unit. Bazel builds only those that something asks for.",
    fields = {
        "irs": "struct with a File for each IR, such as `cminor` and `asm`",
        "object": "File: the unit's code",
        "proof": "File: empty, and made only if mlcheck accepts every pass; None unless the build is proved",
        "validation": "File: empty, and made only if the validators accept the passes after nML",
    },
)

MlInfo = provider(
    doc = "A library, with all that it depends on.",
    fields = {
        "interfaces": "depset of File: the interfaces whose modules a direct dependent may name",
        "transitive_interfaces": "depset of File: those, and the interfaces of all dependencies",
        "transitive_manifests": "depset of File: each library's order of modules, dependencies first",
        "transitive_source_groups": "depset of struct: each library's `srcs`, `namespace`, `opens`, `checked_ints` and name for `--lib`, dependencies first",
        "transitive_sources": "depset of File: every .ml and .mli file, after any preprocessor, dependencies first",
        "transitive_units": "depset of MlUnitInfo: every module, as compiled at -O0 without CPS",
    },
)

MlBinaryInfo = provider(
    doc = "A linked program.",
    fields = {
        "elf": "File: the bare executable",
        "target": "string: the machine that it runs on, as `mlc --target` names it",
    },
)

MlToolInfo = provider(
    doc = "A program that a toolchain runs.",
    fields = {
        "executable": "File",
        "files": "depset of File: all that a run reads",
        "libraries": "list of File: shared libraries, for the loader",
        "loader": "File or None: the dynamic loader that starts the executable",
    },
)
