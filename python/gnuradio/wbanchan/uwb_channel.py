"""UWB block fading."""

from ._channel_block import ChannelBlock


class uwb_channel(ChannelBlock):
    KIND = "uwb"

    def redraw(self) -> None:
        """Start the next realisation at the next input sample."""
        self.update(redraw=True)
