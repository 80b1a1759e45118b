"""The channels by the names that the command line and link files use."""

from .awgn import Awgn
from .base import Channel
from .body import BodyFading
from .fritchman import FritchmanChannel
from .front_end import FrontEnd
from .oscillator import Oscillator
from .path_loss import PathLoss
from .paths import PathChannel
from .scenario import Scenario
from .tdl import TdlChannel
from .uwb import UwbChannel

KINDS: dict[str, type[Channel]] = {
    kind.KIND: kind
    for kind in (
        TdlChannel,
        UwbChannel,
        BodyFading,
        FritchmanChannel,
        PathLoss,
        Awgn,
        Scenario,
        PathChannel,
        Oscillator,
        FrontEnd,
    )
}
