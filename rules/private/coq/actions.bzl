"""How the Coq rules call their program, toolchain/cmd/mlcoq."""

load("//rules/private:launcher.bzl", "quote", "runfile", "tool_words")
load("//rules/private:tool.bzl", "add_tool")
load(":toolchain.bzl", "COQ_TOOLCHAIN")

def module_flag_with(path, module):
    return "--module=" + json.encode({
        "Label": module.label,
        "LogicalPath": module.logical_path,
        "Name": module.name,
        "Object": path(module.object),
        "Report": path(module.report),
    })

def import_flag_with(path, library):
    return "--import=" + json.encode({
        "Folder": path(library.folder),
        "Label": library.label,
        "LogicalPath": library.logical_path,
        "Plugins": path(library.plugins) if library.plugins else "",
    })

def _path(file):
    return file.path

def module_flag(module):
    return module_flag_with(_path, module)

def _import_flag(library):
    return import_flag_with(_path, library)

def path_in_package(file):
    return file.short_path.removeprefix("../" + file.owner.repo_name + "/").removeprefix(file.owner.package + "/")

def is_name(text):
    """Tells whether a text can be a part of a module's name. Coq judges the characters outside ASCII."""
    return text and not text[0].isdigit() and not [c for c in text.elems() if c <= "~" and not c.isalnum() and c not in "_'"]

def source_name(file):
    """Returns a source's path under the logical path. As in Coq, one in a folder such as `my-proofs` is known by its base name."""
    path = path_in_package(file)
    return path if all([is_name(folder) for folder in path.split("/")[:-1]]) else file.basename

def _source_value(file):
    return json.encode({"Name": source_name(file), "Path": file.path})

def _output_value(file):
    return json.encode({"Name": path_in_package(file), "Path": file.path})

def _text_value(text):
    return json.encode(text)

def add_sources(args, flag, files):
    args.add_all(files, map_each = _source_value, format_each = flag + "=%s")

def add_outputs(args, files):
    args.add_all(files, map_each = _output_value, format_each = "--output=%s")

def add_texts(args, flag, texts):
    args.add_all(texts, map_each = _text_value, format_each = flag + "=%s")

def new_args(ctx, action):
    args = ctx.actions.args().set_param_file_format("multiline").use_param_file("@%s", use_always = True)
    return args.add(action)

def add_coq(ctx, args, imports):
    """Lets an action run coqc.

    Args:
        ctx: the rule's context.
        args: the action's arguments.
        imports: a depset of the precompiled libraries that Coq may load.

    Returns:
        A depset of the files that it then needs.
    """
    coq = ctx.toolchains[COQ_TOOLCHAIN]
    add_tool(args, "--coqc", coq.coqc)
    args.add_all(coq.coqc_flags, format_each = "--coqc=%s")
    args.add(coq.root.path, format = "--root=%s")
    args.add_all(imports, map_each = _import_flag)
    return depset(transitive = [coq.files] + [library.files for library in imports.to_list()])

def for_runfiles(coq):
    """Lets a test run coqc and coqchk.

    Args:
        coq: the toolchain.

    Returns:
        The flags, as words of a launcher, and a depset of the files that they name.
    """
    if not coq.coqchk:
        fail("the Coq toolchain has no `coqchk`")
    words = ["--coqc=" + word for word in tool_words(coq.coqc) + [quote(flag) for flag in coq.coqc_flags]]
    words += ["--coqchk=" + word for word in tool_words(coq.coqchk)]
    return words + ["--root=" + runfile(coq.root)], depset(transitive = [coq.files, coq.coqchk.files])

def outputs_of(modules):
    return [file for module in modules for file in [module.object, module.report]]

def run(ctx, mnemonic, message, args, inputs, outputs):
    ctx.actions.run(
        executable = ctx.executable._mlcoq,
        arguments = [args],
        inputs = inputs,
        outputs = outputs,
        mnemonic = mnemonic,
        progress_message = message,
        execution_requirements = {"supports-path-mapping": "1"},
        toolchain = COQ_TOOLCHAIN,
    )

MLCOQ_ATTR = attr.label(default = "//toolchain/host:mlcoq", allow_files = True, executable = True, cfg = "exec")
