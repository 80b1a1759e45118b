"""IQ imbalance, DC, an amplifier and a converter."""

from ._channel_block import ChannelBlock


class front_end(ChannelBlock):
    KIND = "front-end"
