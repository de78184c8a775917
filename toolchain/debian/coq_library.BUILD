load("@rules_ml//rules:defs.bzl", "coq_import")

# A library's packages have one folder there, which is named as its logical path.
FOLDER = glob(
    ["usr/lib/**/coq/user-contrib/*"],
    exclude_directories = 0,
)[0]

ROOT = FOLDER.partition("/coq/user-contrib/")[0]

coq_import(
    name = "library",
    srcs = glob(
        [
            FOLDER + "/**/*.cmxs",
            FOLDER + "/**/*.vo",
            ROOT + "/*/META",
            ROOT + "/*/*.cmxs",
            ROOT + "/*/plugin/*.cmxs",
        ],
        allow_empty = True,
        # This part of Equations needs a library that is not pinned.
        exclude = [FOLDER + "/HoTT/**"],
    ),
    folder = FOLDER,
    logical_path = FOLDER.rpartition("/")[2],
    plugins = ROOT,
    visibility = ["//visibility:public"],
)
