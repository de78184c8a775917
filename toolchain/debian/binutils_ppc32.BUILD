load("@rules_ml//rules:defs.bzl", "ml_tool")

[
    ml_tool(
        name = name,
        executable = "usr/bin/powerpc-linux-gnu-" + name,
        libraries = [
            "lib/x86_64-linux-gnu/libc.so.6",
            "lib/x86_64-linux-gnu/libz.so.1",
            "usr/lib/x86_64-linux-gnu/libctf-powerpc.so.0",
            "usr/lib/x86_64-linux-gnu/libjansson.so.4",
            "usr/lib/x86_64-linux-gnu/libsframe.so.0",
            "usr/lib/x86_64-linux-gnu/libzstd.so.1",
        ] + glob(["usr/lib/x86_64-linux-gnu/lib*-*-powerpc.so"]),
        loader = "lib/x86_64-linux-gnu/ld-linux-x86-64.so.2",
        visibility = ["//visibility:public"],
    )
    for name in [
        "as",
        "ld",
    ]
]
