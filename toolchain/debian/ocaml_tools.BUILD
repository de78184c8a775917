load("@rules_ml//rules:defs.bzl", "ml_tool")

[
    ml_tool(
        name = name,
        executable = "usr/bin/" + file,
        libraries = [
            "lib/x86_64-linux-gnu/libc.so.6",
            "lib/x86_64-linux-gnu/libm.so.6",
        ],
        loader = "lib/x86_64-linux-gnu/ld-linux-x86-64.so.2",
        visibility = ["//visibility:public"],
    )
    for name, file in [
        ("ocamllex", "ocamllex.opt"),
        ("ocamlyacc", "ocamlyacc"),
    ]
]
