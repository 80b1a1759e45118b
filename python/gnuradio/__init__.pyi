# For editors alone. Without it, pyright finds GNU Radio's own package first and never looks for `wbanchan` here.
# There must be no __init__.py beside it, which would hide GNU Radio from Python.
from typing import Any

import gnuradio.analog as analog
import gnuradio.blocks as blocks
import gnuradio.digital as digital
import gnuradio.filter as filter
import gnuradio.gr as gr
import gnuradio.qtgui as qtgui
import gnuradio.uhd as uhd
import gnuradio.zeromq as zeromq

from . import wbanchan as wbanchan

__all__ = ["analog", "blocks", "digital", "filter", "gr", "qtgui", "uhd", "wbanchan", "zeromq"]

def __getattr__(name: str) -> Any: ...
