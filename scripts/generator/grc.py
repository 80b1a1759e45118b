"""A block's GRC file."""

import yaml

from wbanchan.settings import REQUIRED, Choice, Flag, Number, Setting, Text

from .blocks import Block

# GRC's own Python may not see the package. Its dialogs then go without the checks that need it.
_IF_INSTALLED = "${{ wbanchan._grc.{call}({kind!r}, locals()) if 'wbanchan' in globals() else {otherwise} }}"
_YES_OR_NO = {"options": ["False", "True"], "option_labels": ["No", "Yes"]}


def _conditions(block: Block, name: str) -> list[str]:
    """Under which the field is shown."""
    declared = block.settings[name]
    member = declared.goes_with or name
    chosen = [f"{group[0]}_as == {member!r}" for group in block.exclusive.values() if member in group]
    names = {other: tuple(each for each in needed if isinstance(each, str)) for other, needed in declared.when.items()}
    return chosen + [f"{other}.lower() in {needed!r}" for other, needed in names.items()]


def _hide(conditions: list[str], shown: str) -> str:
    return f"${{ {shown!r} if {' and '.join(conditions)} else 'all' }}" if conditions else shown


def _field(declared: Setting, name: str) -> dict:
    default, check = declared.start if declared.default in (None, REQUIRED) else declared.default, declared.check
    if isinstance(check, Choice):  # as a string with options, so that a variable can stand in for the menu
        labels = {
            **({"": "The model's own"} if default is None else {}),
            **{each: declared.words[each] for each in check.names},
        }
        return {"dtype": "string", "default": default or "", "options": [*labels], "option_labels": [*labels.values()]}
    if isinstance(check, Text):
        return {
            "dtype": "file_save" if name == "pcap_file" else "file_open" if name.endswith("_file") else "string",
            "default": default or "",
        }
    if isinstance(check, Flag) and default is None:
        return {
            "dtype": "raw",
            "default": "None",
            "options": ["None", "False", "True"],
            "option_labels": ["The model's own", "No", "Yes"],
        }
    if isinstance(check, Flag):
        return {"dtype": "bool", "default": str(default), **_YES_OR_NO}
    if isinstance(check, Number) and default is not None:
        return {
            "dtype": "int" if check.whole else "real",
            "default": f"{default:g}" if type(default) is float else str(default),
        }
    return {"dtype": "raw", "default": str(default)}


def _parameters(block: Block) -> list[dict]:
    parameters = []
    for name, declared in block.settings.items():
        tab, conditions = {"category": "More"} if declared.rare else {}, _conditions(block, name)
        for quantity, group in block.exclusive.items():
            if name == group[0]:
                menu = {"options": list(group), "option_labels": [block.settings[each].label for each in group]}
                head = {"id": f"{name}_as", "label": f"{quantity} given as", **tab, "dtype": "enum", "default": name}
                parameters.append(head | menu | {"hide": "part"})
        in_metres = declared.headline and name == "distance_m"
        shown = "none" if declared.headline and not declared.rare and not in_metres else "part"
        parameters.append(
            {"id": name, "label": declared.label, **tab, **_field(declared, name), "hide": _hide(conditions, shown)}
        )
        if in_metres:  # the block's face would show 0.3 as 300m, so it shows this row in its place
            label = _IF_INSTALLED.format(call="distance_label", kind=block.kind, otherwise="'%s m' % distance_m")
            menu = {"dtype": "enum", "options": ["apart"], "option_labels": ["between the antennas"]}
            parameters.append({"id": "apart", "label": label, **menu, "hide": _hide(conditions[:1], "none")})
    if block.kind:  # last, so that the other fields have their values. A failed assert could give no reason
        check = _IF_INSTALLED.format(call="check", kind=block.kind, otherwise="'raw'")
        parameters.append({"id": "verdict", "label": "Settings", "dtype": check, "default": "0", "hide": "all"})
    return parameters


def _asserts(block: Block) -> list[str]:
    rules = list(block.asserts)
    for name, declared in block.settings.items():
        if isinstance(check := declared.check, Number) and _field(declared, name)["dtype"] != "raw":
            infinity = f" or {name} == float('{check.infinity}')" if check.infinity else ""
            if check.low > -float("inf"):
                rules.append(f"{name} {'>' if check.above_low else '>='} {check.low:.10g}{infinity}")
            if check.high < 2**40:
                rules.append(f"{name} <= {check.high:.10g}{infinity}")
    return [f"${{ {rule} }}" for rule in rules]


def _templates(block: Block) -> dict:
    arguments, callbacks = [], []
    for name, declared in block.settings.items():
        group, argument = (
            next((each for each in block.exclusive.values() if name in each), None),
            f"    {name}=${{{name}}},",
        )
        arguments += [f"% if str({group[0]}_as) == {name!r}:", argument, "% endif"] if group else [argument]
        # GRC underlines a field whose id stands in any callback, as a sign that it is live. So this one is in capitals.
        fixed = f"cannot_change({declared.label.upper()!r}, ${{context[{name.upper()!r}.lower()]}})"
        callbacks.append(f"set_{name}(${{{name}}})" if declared.live else fixed)
    # Hidden values still pass, so that a menu can change live. `from_grc` keeps them from raising warnings.
    maker = f"wbanchan.{block.name}" + (".from_grc" if block.kind else "")
    return {
        "imports": "from gnuradio import wbanchan",
        "make": "\n".join([f"{maker}(", *arguments, ")"]),
        "callbacks": callbacks,
    }


def block_yaml(block: Block) -> str:
    meanings = "\n".join(f"{declared.label}, {name}: {declared.help}" for name, declared in block.settings.items())
    description = {
        "id": f"wbanchan_{block.name}",
        "label": block.label,
        "category": "[WBAN Channels]",
        "flags": ["python"],
        "parameters": _parameters(block),
        "inputs": block.inputs,
        "outputs": block.outputs,
        "asserts": _asserts(block),
        "templates": _templates(block),
        "documentation": f"{block.purpose}\n\n{block.ports}\n\n{meanings}",
        "file_format": 1,
    }
    kept = {key: value for key, value in description.items() if value}
    return yaml.dump(kept, Dumper=_Dumper, sort_keys=False, width=120, default_flow_style=None)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data) -> bool:
        return True

    def represent_scalar(self, tag, value, style=None):
        return super().represent_scalar(tag, value, "|" if "\n" in value else style)
