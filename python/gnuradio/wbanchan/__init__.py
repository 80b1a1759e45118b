"""GNU Radio blocks for the channels of the `wbanchan` package."""

from . import _grc  # noqa: F401  # the dialogs call it
from .awgn import awgn
from .body_fading import body_fading
from .fritchman import fritchman
from .front_end import front_end
from .hrp_rx import hrp_rx
from .hrp_tx import hrp_tx
from .limiter import limiter
from .loop_timer import loop_timer
from .network import network
from .oqpsk_rx import oqpsk_rx
from .oqpsk_tx import oqpsk_tx
from .oscillator import oscillator
from .packet_meter import packet_meter
from .path_channel import path_channel
from .path_loss import path_loss
from .response_to_powers import response_to_powers
from .scenario import scenario
from .tag_to_level import tag_to_level
from .tdl_fading import tdl_fading
from .uwb_channel import uwb_channel
from .zmq_tap_in import zmq_tap_in
from .zmq_tap_out import zmq_tap_out

__all__ = [
    "awgn", "body_fading", "fritchman", "front_end", "hrp_rx", "hrp_tx", "limiter", "loop_timer", "network", "oqpsk_rx",
    "oqpsk_tx", "oscillator", "packet_meter", "path_channel", "path_loss", "response_to_powers", "scenario",
    "tag_to_level", "tdl_fading", "uwb_channel", "zmq_tap_in", "zmq_tap_out",
]  # fmt: skip
