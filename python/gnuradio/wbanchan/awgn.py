"""White Gaussian noise."""

from ._channel_block import ChannelBlock


class awgn(ChannelBlock):
    KIND = "awgn"
