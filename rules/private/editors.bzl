"""The aspect that describes targets to toolchain/cmd/editors."""

load("//rules/private/coq:providers.bzl", "CoqInfo")

_EditorsInfo = provider(doc = "The files for a target and its `deps`.", fields = {
    "descriptions": "depset of File: one in JSON for each target",
    "inputs": "depset of File: what those name, of which some may fail to build",
})

_ML_KINDS = ["bundled_library", "ml_binary", "ml_library", "ml_test"]
_COQ_KINDS = ["coq_extraction", "coq_library"]

def _describe_ml(target, rule):
    preprocessed = [action.outputs.to_list()[0] for action in target.actions if action.mnemonic == "MlPreprocess"]
    texts = preprocessed or rule.files.srcs
    return texts, {
        "Deps": [str(dep.label) for dep in rule.attr.deps],
        "Installed": rule.kind == "bundled_library" and target.label.name in ["str", "unix"],
        "Namespace": getattr(rule.attr, "namespace", ""),
        "Opens": rule.attr.opens,
        "Texts": [file.path for file in texts],
        "Warnings": [part for part in rule.attr.warnings.split(" ") if part],
    }

def _mapping(module):
    """Returns the folder that a module's logical path stands for, and that path."""
    depth = len(module.name.removeprefix(module.logical_path).lstrip(".").split("."))
    return (module.object.path.rsplit("/", depth)[0], module.logical_path)

def _describe_coq(target, rule):
    infos = [dep[CoqInfo] for dep in rule.attr.deps]
    others = depset(transitive = [info.transitive_modules for info in infos]).to_list()
    imports = depset(transitive = [info.transitive_imports for info in infos]).to_list()
    own = target[CoqInfo].modules.to_list() if CoqInfo in target and rule.files.srcs else []
    return [module.object for module in own + others], {
        "CoqFlags": rule.attr.flags,
        "CoqLoads": {_mapping(module): None for module in others}.keys() + [(library.folder.path, library.logical_path) for library in imports],
        "CoqOwn": {_mapping(module): None for module in own}.keys(),
    }

def _editors_impl(target, ctx):
    listed = getattr(ctx.rule.attr, "deps", None)
    deps = [dep[_EditorsInfo] for dep in (listed if type(listed) == "list" else []) if type(dep) == "Target" and _EditorsInfo in dep]
    descriptions, inputs = [], []
    if ctx.rule.kind in _ML_KINDS + _COQ_KINDS:
        inputs, fields = (_describe_ml if ctx.rule.kind in _ML_KINDS else _describe_coq)(target, ctx.rule)
        descriptions = [ctx.actions.declare_file(target.label.name + ".editors.json")]
        ctx.actions.write(descriptions[0], json.encode(fields | {"Label": str(target.label), "Srcs": [file.path for file in ctx.rule.files.srcs]}))
    info = _EditorsInfo(
        descriptions = depset(descriptions, transitive = [dep.descriptions for dep in deps]),
        inputs = depset(inputs, transitive = [dep.inputs for dep in deps]),
    )
    return [info, OutputGroupInfo(editor_descriptions = info.descriptions, editor_inputs = info.inputs)]

editors = aspect(implementation = _editors_impl, attr_aspects = ["deps"])
