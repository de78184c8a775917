"""Packages of Debian bookworm for amd64. toolchain/debian/renew-pins writes this file."""

PINS = {
    "binutils-powerpc-linux-gnu": struct(
        path = "pool/main/b/binutils/binutils-powerpc-linux-gnu_2.40-2_amd64.deb",
        sha256 = "a16b5faa374f374c248e573f938875aa96049e7d6539a54b0bc07bafdc4bcce4",
    ),
    "binutils-x86-64-linux-gnu": struct(
        path = "pool/main/b/binutils/binutils-x86-64-linux-gnu_2.40-2_amd64.deb",
        sha256 = "2d7ea8a570d768224d7f2424abbe6f373d2154865a1fa7f56c80d43ecf492521",
    ),
    "coq": struct(
        path = "pool/main/c/coq/coq_8.16.1+dfsg-1+b2_amd64.deb",
        sha256 = "6496db435f9585e1f1527d9418070f15977b049c01c37c9bd33f7cc4152f8677",
    ),
    "libbinutils": struct(
        path = "pool/main/b/binutils/libbinutils_2.40-2_amd64.deb",
        sha256 = "fcf55b99e5f8a78f3c8ce9b6957f1024f394cf20c196b100d308a57e43547710",
    ),
    "libc6": struct(
        path = "pool/main/g/glibc/libc6_2.36-9+deb12u14_amd64.deb",
        sha256 = "ba4f88f73dbc3ae9055f3c20f4523bfdbaf1ad13ff95e258924f77d20b4fbedf",
    ),
    "libcoq-bignums": struct(
        path = "pool/main/c/coq-bignums/libcoq-bignums_8.17.0-2+b1_amd64.deb",
        sha256 = "79ededac0e75523cad184c7aeb863837abfb574bd859b4203837218778e93d0c",
    ),
    "libcoq-core-ocaml": struct(
        path = "pool/main/c/coq/libcoq-core-ocaml_8.16.1+dfsg-1+b2_amd64.deb",
        sha256 = "c796433dbebc58bab6c26d33deba19e8efdfc32fcc4d69332ca90774966210e3",
    ),
    "libcoq-equations": struct(
        path = "pool/main/c/coq-equations/libcoq-equations_1.3-8.16-2+b1_amd64.deb",
        sha256 = "1ac441fc37fbf6a36225c8f339e7e4cacec2fc80a80ffd0dc4d1c2b9a0283108",
    ),
    "libcoq-ext-lib": struct(
        path = "pool/main/c/coq-ext-lib/libcoq-ext-lib_0.11.7-2+b1_amd64.deb",
        sha256 = "84a9b224034c0474bfd8f48f503b348edf8af394f114bc78631f3679fb8704c9",
    ),
    "libcoq-flocq": struct(
        path = "pool/main/f/flocq/libcoq-flocq_4.1.0-3+b1_amd64.deb",
        sha256 = "7cd50b2b437bc23e982c079218a1f883745e8f5b8b2342ff666b6ac987754789",
    ),
    "libcoq-mathcomp-algebra": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-algebra_1.15.0-1+b4_amd64.deb",
        sha256 = "746b0143c9afd996770867f0332bc5986b04ebcfd49790a779efa818bdc43f8c",
    ),
    "libcoq-mathcomp-character": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-character_1.15.0-1+b4_amd64.deb",
        sha256 = "1cdba6aea09cdcb782922cac7ee94d37e7c936f93823dbcfac412d07a0bb274c",
    ),
    "libcoq-mathcomp-field": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-field_1.15.0-1+b4_amd64.deb",
        sha256 = "4795c8db9f7dda98cbc1ce97bfb0a7cfa669014f1ccb7884e9f080b1eb24f2df",
    ),
    "libcoq-mathcomp-fingroup": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-fingroup_1.15.0-1+b4_amd64.deb",
        sha256 = "931733a89d9086ec404b4a4a82a77122b26c9fe3aa47cd47fb306b608ac2ce02",
    ),
    "libcoq-mathcomp-solvable": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-solvable_1.15.0-1+b4_amd64.deb",
        sha256 = "5a239ed1cea683eea7152cadde2c13714510df1297854980bbd2fea451ba09f0",
    ),
    "libcoq-mathcomp-ssreflect": struct(
        path = "pool/main/s/ssreflect/libcoq-mathcomp-ssreflect_1.15.0-1+b4_amd64.deb",
        sha256 = "559029aeebb8209270d20b0b0e120e06b971ec8f604541202378df6cf9d32bd1",
    ),
    "libcoq-stdlib": struct(
        path = "pool/main/c/coq/libcoq-stdlib_8.16.1+dfsg-1+b2_amd64.deb",
        sha256 = "8041ed20fb162a30553e273d9d3e8a3e67d97e08020b604af2402cc4be2e6431",
    ),
    "libcoq-stdpp": struct(
        path = "pool/main/c/coq-stdpp/libcoq-stdpp_1.8.0-3+b1_amd64.deb",
        sha256 = "3661c8d536d32fad5b5a5b02e49e6317c39c64f114cbcaba44220e2a52525bc2",
    ),
    "libctf0": struct(
        path = "pool/main/b/binutils/libctf0_2.40-2_amd64.deb",
        sha256 = "3fb7b6f326be3fae4a87a3d33b9269bd06c1e4346a24bd737f265067e3b7427f",
    ),
    "libfindlib-ocaml": struct(
        path = "pool/main/f/findlib/libfindlib-ocaml_1.9.6-1+b1_amd64.deb",
        sha256 = "722e171e23532cf689ffa408286f2d72aa90385d30bb2b58b87749626ac03e91",
    ),
    "libgmp10": struct(
        path = "pool/main/g/gmp/libgmp10_6.2.1+dfsg1-1.1_amd64.deb",
        sha256 = "187aedef2ed763f425c1e523753b9719677633c7eede660401739e9c893482bd",
    ),
    "libjansson4": struct(
        path = "pool/main/j/jansson/libjansson4_2.14-2_amd64.deb",
        sha256 = "3fc9742f9f1a37bcb9931df6074b4d1483419ef832ad5349f47323e75fc27864",
    ),
    "libmenhir-ocaml-dev": struct(
        path = "pool/main/m/menhir/libmenhir-ocaml-dev_20220210+ds-2_amd64.deb",
        sha256 = "f821dc649f4259d05cd08b2de0ca4953406e4e60200a4d9a10b4cf63feab75de",
    ),
    "libzarith-ocaml": struct(
        path = "pool/main/o/ocaml-zarith/libzarith-ocaml_1.12-1+b1_amd64.deb",
        sha256 = "8bf04a496c5a7b4e436c8ac9819705b67dc71328be0d88b1643397de182e17a8",
    ),
    "libzstd1": struct(
        path = "pool/main/libz/libzstd/libzstd1_1.5.4+dfsg2-5_amd64.deb",
        sha256 = "6315b5ac38b724a710fb96bf1042019398cb656718b1522279a5185ed39318fa",
    ),
    "menhir": struct(
        path = "pool/main/m/menhir/menhir_20220210+ds-2_amd64.deb",
        sha256 = "b56a0d9fae3813f24cd9362f344aa160022d25759b10981dae2158759842d5ff",
    ),
    "ocaml": struct(
        path = "pool/main/o/ocaml/ocaml_4.13.1-4_amd64.deb",
        sha256 = "98ca43adc3edb8994bb89830e51b3bdb7d25449db41a5702cf8ff39696c404ea",
    ),
    "ocaml-base": struct(
        path = "pool/main/o/ocaml/ocaml-base_4.13.1-4_amd64.deb",
        sha256 = "c0b44b8aa8045dba80d8328241b439aa8ef47429a87867f1ef2de65f27cb59f5",
    ),
    "qemu-user-static": struct(
        path = "pool/main/q/qemu/qemu-user-static_7.2+dfsg-7+deb12u18+b3_amd64.deb",
        sha256 = "c3e3ba2bd87f8c5b9a5da5ef21b5a3b82d7c63b89dd448d9ddaa4eabc5b6e402",
    ),
    "zlib1g": struct(
        path = "pool/main/z/zlib/zlib1g_1.2.13.dfsg-1_amd64.deb",
        sha256 = "d7dd1d1411fedf27f5e27650a6eff20ef294077b568f4c8c5e51466dc7c08ce4",
    ),
}
