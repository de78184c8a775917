"""Makes tests of programs that have a NAME.expected."""

load("//rules:defs.bzl", "coq_extraction", "ml_library", "ml_test")

def program_tests(name, expected, **kwargs):
    """Declares NAME_O0 and NAME_O2 for each program, and a suite of them all.

    A program is NAME.ml, or else NAME_main.ml with the module that NAME.v extracts to NAME_x.ml.

    Args:
        name: the suite's name.
        expected: the programs' .expected files.
        **kwargs: attributes of every test.
    """
    tests = []
    for output in expected:
        program = output.removesuffix(".expected")
        srcs = [program + ".ml"]
        if native.glob([program + ".v"], allow_empty = True):
            extracted = [program + "_x.ml", program + "_x.mli"]
            coq_extraction(name = program + "_extraction", srcs = [program + ".v"], outs = extracted)
            srcs = extracted + [program + "_main.ml"]
        ml_library(name = program + "_lib", srcs = srcs)
        for mode in ["O0", "O2"]:
            tests.append(program + "_" + mode)
            ml_test(name = tests[-1], deps = [program + "_lib"], expected = output, optimize = mode, **kwargs)
    native.test_suite(name = name, tests = tests, visibility = ["//visibility:public"])
