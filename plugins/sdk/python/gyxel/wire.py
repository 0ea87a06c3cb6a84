"""The plugin's end of the messages that plugins/host/wire describes."""

from __future__ import annotations

import os
import socket
import struct
import threading
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gyxel import cbor

if TYPE_CHECKING:
    import numpy.typing as npt

SOCKET_DESCRIPTOR = 3
PIXEL_DESCRIPTOR = 4
HEADER = struct.Struct("=QQ")
MAGIC = 0x6C65787967
NO_HANDLE = -1

Message = dict[str, Any]


def encode_column(name: str, given: npt.ArrayLike) -> Message:
    cells = np.atleast_1d(given)
    if cells.ndim != 1:
        raise ValueError(f"the column '{name}' has {cells.ndim} dimensions; give one cell for each row")
    if cells.dtype.kind in "biu" and cells.max(initial=0) <= np.iinfo(np.int64).max:
        return {"name": name, "integers": cells.astype(np.int64).tobytes()}
    if cells.dtype.kind in "uf":
        return {"name": name, "reals": cells.astype(np.float64).tobytes()}
    return {"name": name, "texts": [str(cell) for cell in cells]}


def decode_column(column: Mapping[str, Any]) -> npt.NDArray[Any]:
    if "texts" in column:
        return np.array(column["texts"], dtype=str)
    if "reals" in column:
        return np.frombuffer(column["reals"], np.float64).copy()
    return np.frombuffer(column["integers"], np.int64).copy()


class Connection:
    """The socket to Gyxel."""

    def __init__(self) -> None:
        self._socket = socket.socket(fileno=SOCKET_DESCRIPTOR)
        self._socket.set_inheritable(False)
        self._stream = self._socket.makefile("rb")
        self._lock = threading.RLock()

    def send(self, message_type: str, **fields: Any) -> None:
        body = cbor.encode({"type": message_type, **fields})
        with self._lock:
            self._socket.sendall(HEADER.pack(MAGIC, len(body)) + body)

    def receive(self) -> Message:
        """Waits for the next message. Ends the process if Gyxel has closed the socket."""
        if len(self._stream.read(HEADER.size)) < HEADER.size:
            os._exit(1)
        message: Message = cbor.decode(self._stream)
        return message

    def round_trip(self, message_type: str, **fields: Any) -> Message:
        with self._lock:
            self.send(message_type, **fields)
            return self.receive()
