"""The package's log. Names come from users' files, so what is printed is first made harmless to a terminal."""

import logging
from typing import Any


def printable(text: Any) -> str:
    """With control characters, line ends among them, written as escapes."""
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in str(text))


def _escape(record: logging.LogRecord) -> bool:
    record.msg, record.args = printable(record.getMessage()), ()
    return True


log = logging.getLogger("wbanchan")
log.addFilter(_escape)
