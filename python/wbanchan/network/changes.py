"""Live changes to nodes, bodies, vehicles and links. Nothing is touched until all of them have been checked."""

from collections import ChainMap
from collections.abc import Mapping
from typing import Any

from ..channels.awgn import Awgn
from ..channels.base import Channel
from ..doubts import collecting, warn
from ..settings import UnknownSettingError, suggestion
from .air import Air
from .bank import Medium
from .keys import Keys
from .link_file import Plan
from .links import Link, distance_settings, warn_of_one_point
from .motion import BODY_KEYS, PLACE_KEYS
from .nodes import NODE, RADIO_KEYS

_MOTION = Keys("a body", BODY_KEYS)


def targets(medium: Medium) -> Mapping[str, Any]:
    return ChainMap(medium.world.movers, medium.nodes, medium.links)  # type: ignore[arg-type]


def live_keys(medium: Medium, target: str) -> list[str]:
    if target in medium.links:
        return medium.links[target].chain.setting_names() if medium.links[target].chain else []
    moves = list(medium.world.movers[target].keys) if target in medium.world.movers else []
    return moves + (list(RADIO_KEYS) if target in medium.nodes else [])


class Draft:
    def __init__(self, air: Air, plan: Plan) -> None:
        self._air, self._plan, self.medium = air, plan, air.medium
        self._drafts: dict[Channel, Channel] = {}
        self._settings: dict[Channel, dict[str, Any]] = {}
        self._now = max(air.heard.values())

    @property
    def stages(self) -> list[tuple[Channel, Channel]]:
        return list(self._drafts.items())

    def change(self, target: str, settings: dict[str, Any]) -> int:
        """Returns the sample from which it holds."""
        if target in self.medium.links:
            return self._change_link(self.medium.links[target], settings)
        known, node = live_keys(self.medium, target), self.medium.nodes.get(target)
        of_noise = {
            key: settings.pop(key)
            for key in list(settings)
            if node and node.noise and key in Awgn.SETTINGS and key not in known
        }
        for key in (key for key in settings if key not in known):
            if node and key in NODE.names:
                mover = self.medium.world.carriers(node.number)[:1]
                advice = f"; move {mover[0]} instead" if key in BODY_KEYS and mover else ""
                raise ValueError(f"{key} of {target} cannot change while the network runs{advice}")
            raise UnknownSettingError(f"{target} has no setting {key[:60]!r}: {suggestion(key, known)}")
        if moves := _MOTION.some({key: value for key, value in settings.items() if key in BODY_KEYS}):
            self._move(target, moves)
        if node and (radio := NODE.some({key: value for key, value in settings.items() if key in RADIO_KEYS})):
            node, drafts = node.changed(radio, self._plan.band, (self._air.sent[target], self._air.heard[target]))
            self.medium = self.medium._replace(nodes={**self.medium.nodes, target: node})
            self._drafts |= dict(drafts)
        if node and of_noise:
            self._draft(node.noise, self._air.heard[target], of_noise)
        return self._air.heard[target] if node and not moves else self._now

    def _draft(self, channel: Channel, n: int, settings: dict[str, Any]) -> None:
        settings = self._settings.get(channel, {}) | settings  # two changes to one chain make one draft
        channel.catch_up(n)
        self._drafts[channel], self._settings[channel] = channel.drafted(**settings), settings

    def _change_link(self, link: Link, settings: dict[str, Any]) -> int:
        if link.chain is None:
            raise ValueError(f"{link.name} has no stages to change; move its nodes, or give it stages in links")
        ways = [link] + [
            back for back in self.medium.links.values()
            if (back.source, back.target) == (link.target, link.source) and back.transposed != link.transposed
        ]  # fmt: skip
        n = max(self._air.heard[way.target] for way in ways)
        for chain, way in {way.chain: way for way in ways}.items():
            self._draft(chain, n if way.tapped else self._air.heard[way.target], settings)
        return n

    def _move(self, name: str, keys: dict[str, Any]) -> None:
        if PLACE_KEYS.keys() & keys and all(keys.get(key) is None for key in PLACE_KEYS):
            raise ValueError("give position_m or route")
        ramp = max(round(self._plan.top["ramp_s"] * self._plan.band.sample_rate), 1)
        world = self.medium.world.changed(name, keys, self._now, ramp)
        self.medium = self.medium._replace(world=world)
        moved = {node.name for node in self.medium.nodes.values() if name in world.carriers(node.number)}
        touched = [link for link in self.medium.links.values() if link.source in moved or link.target in moved]
        warn_of_one_point(world, self.medium.nodes, touched, self._now + ramp)
        links = {link.parts: link for link in touched if link.parts}
        with collecting() as doubts:
            for link in links.values():
                ends = [self.medium.nodes[end].number for end in (link.source, link.target)]
                n = self._now if link.tapped else self._air.heard[link.target]
                if link.follows:
                    distance = distance_settings(world, *ends, now=self._now and self._now + ramp)  # type: ignore[misc]
                    self._draft(
                        link.chain, n, {f"{k}.{key}": value for k in link.follows for key, value in distance.items()}
                    )
                for stage in link.parts if link.derived and world.carriers(ends[0])[0] == name else ():
                    if stage.settings.get("model") == "4g5":
                        self._draft(stage, n, {"action": world.movers[name].action})
        for doubt in dict.fromkeys(doubt for doubt in doubts if not doubt.idle_setting):
            warn(*doubt)
