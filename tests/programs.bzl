"""Makes tests of programs that have a NAME.expected."""

load("//rules:defs.bzl", "coq_extraction", "ml_library", "ml_test")

def program_tests(name, expected, **kwargs):
    """Declares NAME_O0 and NAME_O2 for each program, a suite of them all, and a group of their sources.

    A program is NAME.ml, or else NAME_main.ml with the module that NAME.v extracts to NAME_x.ml.

    Args:
        name: the suite's name.
        expected: the programs' .expected files.
        **kwargs: attributes of every test.
    """
    tests = []
    sources = []
    for output in expected:
        program = output.removesuffix(".expected")
        srcs = [program + ".ml"]
        if native.glob([program + ".v"], allow_empty = True):
            extracted = [program + "_x.ml", program + "_x.mli"]
            coq_extraction(name = program + "_extraction", srcs = [program + ".v"], outs = extracted)
            srcs = extracted + [program + "_main.ml"]
        sources += srcs
        ml_library(name = program + "_lib", srcs = srcs)
        for mode in ["O0", "O2"]:
            tests.append(program + "_" + mode)
            ml_test(name = tests[-1], deps = [program + "_lib"], expected = output, optimize = mode, **kwargs)
    native.filegroup(name = name + "_sources", srcs = sources, visibility = ["//compiler:__subpackages__"])
    native.test_suite(name = name, tests = tests, visibility = ["//visibility:public"])
