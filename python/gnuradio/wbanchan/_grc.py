"""What the GRC dialogs call while a flowgraph is edited. They pass all their fields, as `locals()`."""

import functools
from pathlib import Path
from typing import Any

from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import FILE_SETTINGS, build
from wbanchan.doubts import collecting
from wbanchan.models.loss import LAWS
from wbanchan.models.scenarios import SCENARIOS
from wbanchan.network.network import Network
from wbanchan.resources import shipped
from wbanchan.settings import Setting, check_all

CLASSES: dict[str, Any] = {**KINDS, Network.KIND: Network}
EXAMPLE_NETWORK = shipped("examples") / "ward.yml"


def check(kind: str, fields: dict[str, Any]) -> str:
    """Raise what Run would raise, which turns the block red. It stands as a field's type, so it returns one."""
    if kind == Network.KIND:
        return _check_ports(fields)
    settings = _Fields(with_a_distance(kind, _chosen(kind, fields)))
    if fault := _fault(kind, settings):
        raise ValueError(fault)
    return "raw"


def _check_ports(fields: dict[str, Any]) -> str:
    """No link is derived, as that would hold the editor up. The file may not be here yet."""
    path = Path(str(fields.get("link_file") or EXAMPLE_NETWORK))
    if path.is_file():
        with collecting():
            network = Network(path, seed=0, wanted=())
        if not network.num_tx == network.num_rx == fields.get("num_antennas"):
            raise ValueError(f"{path.name} has {network.num_tx} antennas in and {network.num_rx} out; set Antennas so")
    return "raw"


def distance_label(kind: str, fields: dict[str, Any]) -> str:
    """GRC itself would write 0.3 as 300m."""
    try:
        return f"{float(with_a_distance(kind, _chosen(kind, fields))['distance_m']):g} m"
    except (KeyError, TypeError, ValueError):
        return "Any distance"


def with_a_distance(kind: str, settings: dict[str, Any]) -> dict[str, Any]:
    """No one distance suits every law, so a dialog starts with none, which stands for one inside the law's range."""
    if kind not in ("path-loss", "scenario") or settings.get("distance_m", 0) is not None:
        return settings
    name = settings.get("model") or settings.get("loss_model")
    if not name and (recipe := SCENARIOS.get(str(settings.get("name")).lower())):
        name = recipe.law or "log-distance"
    law = LAWS.get(str(name).lower())
    return {**settings, "distance_m": law.typical_distance_m if law and law.needs_distance else None}


def was_chosen(declared: dict[str, Setting], name: str, settings: dict[str, Any]) -> bool:
    """Whether a field is on show, and holds something else than the dialog put there."""
    setting = declared[name]
    shown = all(str(settings.get(other)).lower() in names for other, names in setting.when.items())
    return (
        shown
        and (not setting.goes_with or setting.goes_with in settings)
        and str(settings.get(name)) != str(setting.start)
    )


def _chosen(kind: str, fields: dict[str, Any]) -> dict[str, Any]:
    groups = KINDS[kind].EXCLUSIVE.values()
    left_out = {name for group in groups for name in group if name != fields.get(f"{group[0]}_as")}
    declared = {**KINDS[kind].SETTINGS, **FILE_SETTINGS.get(kind, {})}
    return {name: fields[name] for name in declared if name in fields and name not in left_out}


class _Fields(dict):
    """GRC checks every block after every edit, so the verdicts are kept."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(repr(self))

    def __eq__(self, other: object) -> bool:
        return repr(self) == repr(other)


@functools.lru_cache(maxsize=1024)
def _fault(kind: str, settings: _Fields) -> str | None:
    with collecting():
        try:
            check_all(kind, {**KINDS[kind].SETTINGS, **FILE_SETTINGS.get(kind, {})}, settings)
            if not any(settings.get(name) for name in settings if name.endswith("_file")):  # it may not be here yet
                build(kind, **{**settings, "seed": 0})
        except ValueError as error:
            return str(error)
    return None
