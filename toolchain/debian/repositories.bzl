"""Binutils, qemu, Coq and the parser generators, unpacked from Debian's packages."""

load(":board_pins.bzl", BOARD_PINS = "PINS")
load(":mirrors.bzl", "MIRROR_VARIABLE", "find_mirrors")
load(":pins.bzl", "PINS")
load(":rocq_pins.bzl", ROCQ_PINS = "PINS")

_GONE = """\
Cannot fetch the pinned package {package} from {urls}.
If a mirror is up, Debian has replaced this version. Add one that keeps old versions to {variable}, or renew the pins with this command of rules_ml:
    toolchain/debian/renew-pins
"""

def _debian_packages_impl(ctx):
    mirrors = find_mirrors(ctx)
    pins = ROCQ_PINS if ctx.attr.rocq else PINS | BOARD_PINS
    urls = {package: [mirror + "/" + pins[package].path.replace("+", "%2B") for mirror in mirrors] for package in ctx.attr.packages}
    downloads = {
        package: ctx.download(url, package + ".deb", sha256 = pins[package].sha256, allow_fail = True, block = False)
        for package, url in urls.items()
    }
    for package in [package for package, download in downloads.items() if not download.wait().success]:
        fail(_GONE.format(package = package, urls = " or ".join(urls[package]), variable = MIRROR_VARIABLE))
    for package in ctx.attr.packages:
        ctx.report_progress("Unpacking " + package)

        # Both give the same files, but Bazel's own xz is several times slower, and Coq is 570 MB.
        if not ctx.which("dpkg-deb") or ctx.execute(["dpkg-deb", "--extract", package + ".deb", "."]).return_code:
            ctx.extract(package + ".deb", "parts")
            ctx.extract("parts/data.tar.xz")
            ctx.delete("parts")
        ctx.delete(package + ".deb")
    ctx.file("BUILD.bazel", ctx.read(ctx.attr.build_file))

_debian_packages = repository_rule(
    doc = "The files of some pinned packages, in one tree.",
    implementation = _debian_packages_impl,
    attrs = {
        "build_file": attr.label(mandatory = True),
        "packages": attr.string_list(mandatory = True),
        "rocq": attr.bool(doc = "Whether the packages are those of the Debian that has Rocq."),
    },
    environ = [MIRROR_VARIABLE],
)

_REPOSITORIES = {
    "binutils_amd64": ["binutils-x86-64-linux-gnu", "libbinutils", "libc6", "libctf0", "libjansson4", "libzstd1", "zlib1g"],
    "binutils_ppc32": ["binutils-powerpc-linux-gnu", "libbinutils", "libc6", "libjansson4", "libzstd1", "zlib1g"],
    "coq": ["coq", "libc6", "libcoq-core-ocaml", "libcoq-stdlib", "libfindlib-ocaml", "libgmp10", "libzarith-ocaml", "ocaml-base"],
    "menhir": ["libc6", "libmenhir-ocaml-dev", "menhir"],
    "ocaml_tools": ["libc6", "ocaml"],
    "qemu": ["qemu-user-static"],
    "qemu_system": BOARD_PINS.keys(),
}

# The targets of //coq, and their packages. Debian has no MathComp for Rocq.
COQ_LIBRARIES = {name: ["libcoq-" + name.replace("_", "-")] for name in ["bignums", "equations", "ext_lib", "flocq", "stdpp"]} | {
    "mathcomp": ["libcoq-mathcomp-" + part for part in ["algebra", "character", "field", "fingroup", "solvable", "ssreflect"]],
}

ROCQ_LIBRARIES = [name for name, packages in COQ_LIBRARIES.items() if packages[0] in ROCQ_PINS]

def _coq_repositories():
    _debian_packages(
        name = "rules_ml_rocq",
        build_file = Label(":rocq.BUILD"),
        packages = _REPOSITORIES["coq"] + ["libcoq-core"],
        rocq = True,
    )
    for name, packages in COQ_LIBRARIES.items():
        for prover in ["coq", "rocq"] if name in ROCQ_LIBRARIES else ["coq"]:
            _debian_packages(
                name = "rules_ml_{}_{}".format(prover, name),
                build_file = Label(":coq_library.BUILD"),
                packages = packages,
                rocq = prover == "rocq",
            )

def debian_repositories():
    _coq_repositories()
    for name, packages in _REPOSITORIES.items():
        _debian_packages(
            name = "rules_ml_" + name,
            build_file = Label(":{}.BUILD".format(name)),
            packages = packages,
        )

debian = module_extension(doc = "The same repositories, for MODULE.bazel.", implementation = lambda _: debian_repositories())
