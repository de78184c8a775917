"""Packages of Debian forky for amd64. toolchain/debian/renew-pins writes this file."""

PINS = {
    "coq": struct(
        path = "pool/main/c/coq/coq_9.2.0+dfsg-4_amd64.deb",
        sha256 = "ea46e61a934cb260721cec538261556ac13466c1e15802bbbbd01b635f606742",
    ),
    "libc6": struct(
        path = "pool/main/g/glibc/libc6_2.43-7_amd64.deb",
        sha256 = "5c71715c51103beb4fbba9fe9f8dff604af6610dfa71c70bff342f54a7860803",
    ),
    "libcoq-bignums": struct(
        path = "pool/main/c/coq-bignums/libcoq-bignums_9.0.0+rocq9.2-3+b2_amd64.deb",
        sha256 = "b4ae7087b44cab5b8de35e438d80867cb4fee8677fb25b6398e7f6231b53e3c7",
    ),
    "libcoq-core": struct(
        path = "pool/main/c/coq/libcoq-core_9.2.0+dfsg-4_amd64.deb",
        sha256 = "8f0e83f22e33f7de735d1566c8a7c0a79b0e5519a7246c0e9672044e038c1c87",
    ),
    "libcoq-core-ocaml": struct(
        path = "pool/main/c/coq/libcoq-core-ocaml_9.2.0+dfsg-4_amd64.deb",
        sha256 = "021c79bc004e0d97dd3e86654f217b6f02ae803263aa24b49ac9552c61f4b364",
    ),
    "libcoq-equations": struct(
        path = "pool/main/c/coq-equations/libcoq-equations_1.3.2-9.2-2+b2_amd64.deb",
        sha256 = "04f947316764f47fae1590c4eccfa10fd0a8a7b908283a307863d9cfaa922c3e",
    ),
    "libcoq-ext-lib": struct(
        path = "pool/main/c/coq-ext-lib/libcoq-ext-lib_0.13.1-2+b2_amd64.deb",
        sha256 = "fd24ae98ebb867488c07a881bfdf314e3df4ab73fbc8b95cde60f8e4c2c8d60e",
    ),
    "libcoq-flocq": struct(
        path = "pool/main/f/flocq/libcoq-flocq_4.2.2-2+b2_amd64.deb",
        sha256 = "6c307e2468fb174e5668596adb62eb7a2d7e3bea5a578c1418d6b389f33d2bfd",
    ),
    "libcoq-stdlib": struct(
        path = "pool/main/r/rocq-stdlib/libcoq-stdlib_9.2.0-1+b2_amd64.deb",
        sha256 = "402f9a8e1096b0e48925dc431547d603caa77722d69a12f888e6251bc0c64fa1",
    ),
    "libcoq-stdpp": struct(
        path = "pool/main/c/coq-stdpp/libcoq-stdpp_1.13.0-2+b2_amd64.deb",
        sha256 = "cbadcba360cdd2683bbecb8d291a4ea88e6b7da8781ac1f6724c430177166caa",
    ),
    "libfindlib-ocaml": struct(
        path = "pool/main/f/findlib/libfindlib-ocaml_1.9.8-1+b4_amd64.deb",
        sha256 = "2a2a4c44cf8a9c3477672babc9c7a4099c0c802684e47be32b65f15553eb649e",
    ),
    "libgmp10": struct(
        path = "pool/main/g/gmp/libgmp10_6.3.0+dfsg-5+b2_amd64.deb",
        sha256 = "032743c787f0e1e644e4dcfbdb38f01be8cb150cb9633f8be5e79aba6938f349",
    ),
    "libzarith-ocaml": struct(
        path = "pool/main/o/ocaml-zarith/libzarith-ocaml_1.14-4_amd64.deb",
        sha256 = "f740ec3cf83ea4c8edefee3518a8edb8a3d55fffc2fa8a8cdf1d2b5bea12c62e",
    ),
    "ocaml-base": struct(
        path = "pool/main/o/ocaml/ocaml-base_5.4.1-1_amd64.deb",
        sha256 = "d6f7df0115894b41ee24363b965fc957110b4d7c6be9114adcc9b013055a1365",
    ),
}
