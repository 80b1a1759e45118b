"""Tapped-delay-line MIMO fading."""

from ._channel_block import ChannelBlock


class tdl_fading(ChannelBlock):
    KIND = "tdl"
