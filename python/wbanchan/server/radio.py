"""Keeping a lock-step radio in time, such as srsRAN's.

It counts what it reads and what it sends from the start of its process, and its sample k out belongs at the time of
the k-th sample that it was given. Placed anywhere else, its random access is never heard.
"""

from .stations import Receiver, Transmitter

_STALE_S = 0.02  # after a jump in what a radio hears, for so long it may still answer what came before


class Radio:
    def __init__(self, transmitter: Transmitter, receiver: Receiver, sample_rate: float) -> None:
        self._tx, self._rx, self._stale = transmitter, receiver, round(_STALE_S * sample_rate)
        self._placed = not receiver.node.optional  # the required ones all start at sample 0

    def note_closings(self) -> None:
        """When both its sides have closed, the process has ended, and the next one counts from 0."""
        if all(port.closed for port in self._rx.ports) and all(
            port.closed or not port.count for port in self._tx.ports
        ):
            self._placed = False
            for port in (*self._tx.ports, *self._rx.ports):
                port.count, port.closed = 0, False
            self._rx.drop_queued()
            self._tx.present = self._rx.present = not self._rx.node.optional

    def sends(self) -> None:
        if not self._placed:
            self._place()
        elif not self._tx.present and not self._rx.ports[0].count:  # it only sends, so nothing ties it to a time
            self._tx.arrive()
        self._tx.present = (
            True  # what it sends for a time that has passed is lost, and the rest wait for it to catch up
        )

    def reads(self) -> None:
        if not self._placed or not self._rx.present:
            self._place()

    def _place(self) -> None:
        given = min(port.count for port in self._rx.ports)
        now = max(
            self._rx.position, 0 if self._placed else self._tx.stop, *(each.position for each in self._tx.receivers)
        )
        self._rx.position = now
        self._tx.move_to([now - given + port.count for port in self._tx.ports], now + self._stale * bool(given))
        self._placed = self._tx.present = self._rx.present = True
