load("@rules_ml//rules:defs.bzl", "coq_toolchain", "ml_tool")

SYSTEM = "usr/lib/x86_64-linux-gnu/"

# Its name is OCaml's version.
ROOT = glob([SYSTEM + "ocaml/*/rocq-runtime/META"])[0].removesuffix("/rocq-runtime/META")

[
    ml_tool(
        name = name,
        executable = executable,
        libraries = [
            SYSTEM + "libc.so.6",
            SYSTEM + "libgmp.so.10",
            SYSTEM + "libm.so.6",
        ],
        loader = SYSTEM + "ld-linux-x86-64.so.2",
    )
    for name, executable in {
        "checker": "usr/bin/rocqchk",
        # `rocq compile` would start it with the machine's loader.
        "worker": ROOT + "/rocq-runtime/rocqworker",
    }.items()
]

coq_toolchain(
    name = "rocq",
    coqc = ":worker",
    coqc_flags = [
        "--kind=compile",
        "-w",
        "-extraction-default-directory",
    ],
    coqchk = ":checker",
    library = glob([
        ROOT + "/*/META",
        ROOT + "/coq/**/*.vo",
        ROOT + "/rocq-runtime/plugins/**/*.cmxs",
    ]),
    library_root = ROOT,
    visibility = ["//visibility:public"],
)
