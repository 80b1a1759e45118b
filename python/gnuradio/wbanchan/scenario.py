"""A whole IEEE scenario."""

from typing import Any

from ._channel_block import ChannelBlock


class scenario(ChannelBlock):
    KIND = "scenario"

    def __init__(self, name: str = "s4-2g4", **settings: Any) -> None:
        super().__init__(name=name, **settings)
