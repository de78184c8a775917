load("@rules_ml//rules:defs.bzl", "coq_toolchain", "ml_tool")

[
    ml_tool(
        name = name,
        executable = "usr/bin/" + name,
        libraries = [
            "lib/x86_64-linux-gnu/libc.so.6",
            "lib/x86_64-linux-gnu/libm.so.6",
            "usr/lib/x86_64-linux-gnu/libgmp.so.10",
        ],
        loader = "lib/x86_64-linux-gnu/ld-linux-x86-64.so.2",
    )
    for name in [
        "coqc",
        "coqchk",
    ]
]

coq_toolchain(
    name = "coq",
    coqc = ":coqc",
    coqchk = ":coqchk",
    library = glob([
        "usr/lib/ocaml/*/META",
        "usr/lib/ocaml/coq-core/plugins/**/*.cmxs",
        "usr/lib/ocaml/coq/**/*.vo",
    ]),
    library_root = "usr/lib/ocaml",
    visibility = ["//visibility:public"],
)
