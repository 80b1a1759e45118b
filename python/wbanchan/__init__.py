"""Radio channels, sample by sample. Names load on first use, so that importing the package costs nothing."""

import importlib
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "channels.awgn": ["Awgn"],
    "channels.base": ["Channel"],
    "channels.body": ["BodyFading"],
    "channels.chain": ["Chain"],
    "channels.fritchman": ["FritchmanChannel"],
    "channels.front_end": ["FrontEnd"],
    "channels.level": ["level_dbfs"],
    "channels.oscillator": ["Oscillator"],
    "channels.path_loss": ["PathLoss"],
    "channels.paths": ["PathChannel"],
    "channels.scenario": ["Scenario", "scenario"],
    "channels.tdl": ["TdlChannel"],
    "channels.uwb": ["UwbChannel"],
    "models.budget": ["LinkBudget"],
    "models.fritchman": ["FritchmanModel"],
    "models.loss": ["path_loss_db"],
    "models.paths": ["PathTable"],
    "models.rays": ["Rays", "StoredResponses"],
    "models.tdl": ["TdlProfile"],
    "models.trace": ["GainTrace"],
    "models.uwb": ["draw_rays", "uwb_model"],
    "network.network": ["Network"],
    "radios.hrp": ["HrpRadio"],
    "radios.oqpsk": ["OqpskRadio"],
    "radios.ranging": ["two_way_ranging"],
    "io.pcap": ["write_pcap"],
    "analysis.delay": ["average_delay_profile", "delay_statistics"],
    "analysis.fades": ["coherence_time_s", "fade_statistics", "outage_probability"],
    "analysis.sweeps.run": ["sweep"],
    "io.paths": ["read_paths"],
    "io.profiles": ["read_profile"],
    "io.responses": ["read_responses", "write_responses"],
    "io.traces": ["read_trace"],
    "doubts": ["OutsideModelWarning"],
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names}

__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'wbanchan' has no attribute {name!r}")
    return globals().setdefault(name, getattr(importlib.import_module(f".{_MODULES[name]}", __name__), name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
