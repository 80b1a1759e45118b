"""A crystal's error, and phase noise."""

from ._channel_block import ChannelBlock


class oscillator(ChannelBlock):
    KIND = "oscillator"
