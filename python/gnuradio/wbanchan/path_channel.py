"""Paths that move."""

from ._channel_block import ChannelBlock


class path_channel(ChannelBlock):
    KIND = "paths"
