load("@rules_ml//rules:defs.bzl", "ml_tool")

ml_tool(
    name = "ppc32",
    executable = "usr/bin/qemu-ppc-static",
    visibility = ["//visibility:public"],
)
