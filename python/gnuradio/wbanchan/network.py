"""A whole network, with a port for each antenna."""

from typing import Any

from wbanchan.network.network import Network

from ._channel_block import ChannelBlock
from ._grc import EXAMPLE_NETWORK


class network(ChannelBlock):
    KIND = "network"

    def __init__(self, link_file: Any, **settings: Any) -> None:
        """`num_antennas`, if given, must be the network's: GRC draws its ports from it."""
        super().__init__(link_file=link_file, **settings)

    @classmethod
    def from_grc(cls, **settings: Any) -> "network":
        return cls(**settings | {"link_file": settings.get("link_file") or EXAMPLE_NETWORK})

    @staticmethod
    def _build(kind: str, /, **settings: Any) -> Network:
        return Network(**settings)
