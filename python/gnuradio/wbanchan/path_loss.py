"""Path loss and shadowing."""

from ._channel_block import ChannelBlock


class path_loss(ChannelBlock):
    KIND = "path-loss"
