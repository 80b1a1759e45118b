"""Fading on a moving body."""

from ._channel_block import ChannelBlock


class body_fading(ChannelBlock):
    KIND = "body"
    GAIN_OUTPUT = True
