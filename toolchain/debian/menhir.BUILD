load("@rules_ml//rules:defs.bzl", "ml_library", "ml_tool")

ml_tool(
    name = "menhir",
    executable = "usr/bin/menhir",
    libraries = [
        "lib/x86_64-linux-gnu/libc.so.6",
        "lib/x86_64-linux-gnu/libdl.so.2",
        "lib/x86_64-linux-gnu/libm.so.6",
        "lib/x86_64-linux-gnu/libpthread.so.0",
    ],
    loader = "lib/x86_64-linux-gnu/ld-linux-x86-64.so.2",
    visibility = ["//visibility:public"],
)

ml_library(
    name = "library",
    srcs = [
        "usr/lib/ocaml/menhirLib/menhirLib.ml",
        "usr/lib/ocaml/menhirLib/menhirLib.mli",
    ],
    visibility = ["//visibility:public"],
)
