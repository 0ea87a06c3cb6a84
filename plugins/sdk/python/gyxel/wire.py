"""This end of the messages that plugins/host/wire/message.h describes."""

import enum
import os
import socket
import struct
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt

SOCKET_DESCRIPTOR = 3
PIXEL_DESCRIPTOR = 4
MARK = 0x6C65787967
NO_HANDLE = -1

Ask = enum.IntEnum("Ask", "FETCH NEW_IMAGE CALIBRATE NEW_TABLE INVOKE RELEASE PROGRESS NOTICE FAIL DONE", start=0)
Shape = enum.IntEnum("Shape", "IMAGE TABLE OPAQUE", start=0)

Field = int | float | str | bytes


def pack(field: Field) -> bytes:
    if isinstance(field, bytes):
        return field
    if isinstance(field, str):
        text = field.encode(errors="replace")
        return pack(len(text)) + text
    return struct.pack("=q" if isinstance(field, int) else "=d", field)


def pack_columns(table: Mapping[str, npt.ArrayLike]) -> bytes:
    parts = [pack(len(table))]
    for name, given in table.items():
        cells = np.atleast_1d(given)
        if cells.ndim != 1:
            raise ValueError(f"the column '{name}' has {cells.ndim} dimensions; give one cell for each row")
        parts.append(pack(str(name)))
        if cells.dtype.kind in "biu" and cells.max(initial=0) <= np.iinfo(np.int64).max:
            parts += [pack(0), pack(len(cells)), cells.astype(np.int64).tobytes()]
        elif cells.dtype.kind in "uf":
            parts += [pack(1), pack(len(cells)), cells.astype(np.float64).tobytes()]
        else:
            parts += [pack(2), pack(len(cells)), *(pack(str(cell)) for cell in cells)]
    return b"".join(parts)


class Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0

    def _take(self, length: int) -> bytes:
        self._position += length
        return self._data[self._position - length:self._position]

    def integer(self) -> int:
        return int(struct.unpack("=q", self._take(8))[0])

    def real(self) -> float:
        return float(struct.unpack("=d", self._take(8))[0])

    def text(self) -> str:
        return self._take(self.integer()).decode(errors="replace")

    def columns(self) -> dict[str, npt.NDArray[Any]]:
        table: dict[str, npt.NDArray[Any]] = {}
        for _ in range(self.integer()):
            name, cell_type, count = self.text(), self.integer(), self.integer()
            if cell_type == 2:
                table[name] = np.array([self.text() for _ in range(count)], dtype=str)
            else:
                table[name] = np.frombuffer(self._take(8 * count), "f8" if cell_type == 1 else "i8").copy()
        return table


class Link:
    """The socket to Gyxel."""

    def __init__(self) -> None:
        self._socket = socket.socket(fileno=SOCKET_DESCRIPTOR)
        self._socket.set_inheritable(False)
        self._stream = self._socket.makefile("rb")
        self._guard = threading.RLock()

    def tell(self, ask: Ask, *fields: Field) -> None:
        body = b"".join(map(pack, (ask, *fields)))
        with self._guard:
            self._socket.sendall(pack(MARK) + pack(len(body)) + body)

    def listen(self) -> Reader:
        """Waits for the next message. Ends the process if Gyxel has hung up."""
        head = self._stream.read(16)
        if len(head) < 16:
            os._exit(1)
        return Reader(self._stream.read(Reader(head[8:]).integer()))

    def ask(self, ask: Ask, *fields: Field) -> Reader:
        with self._guard:
            self.tell(ask, *fields)
            return self.listen()
