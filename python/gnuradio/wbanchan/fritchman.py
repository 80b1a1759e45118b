"""Good and bad spells on a body link."""

from ._channel_block import ChannelBlock


class fritchman(ChannelBlock):
    KIND = "fritchman"
    GAIN_OUTPUT = True
