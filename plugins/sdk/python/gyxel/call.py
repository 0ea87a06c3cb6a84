"""One run of a plugin's operator."""

import mmap
import weakref
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from gyxel.wire import NO_HANDLE, PIXEL_DESCRIPTOR, Ask, Field, Link, Reader, Shape, pack_columns

Pixels = npt.NDArray[Any]
"""Indexed [y, x], or [y, x, channel] for red, green and blue."""
Table = dict[str, npt.NDArray[Any]]
"""Columns by name."""

KINDS = ("grey", "colour", "mask", "labels", "distance")
SAMPLE_TYPES = {0: "uint8", 2: "uint16", 4: "int32", 5: "float32"}


class Failure(Exception):
    """Fails the operator with just this message: the cause, then the remedy. `Call.run` raises it too."""


class Cancelled(BaseException):
    """Raised wherever the plugin is when the user cancels. The process is ended a moment later."""


class Calibration(NamedTuple):
    pixel_width: float
    pixel_height: float
    unit: str


class Opaque(NamedTuple):
    """A graph or a stack from another operator. It can only be passed to a third."""

    handle: int


class _Held(NamedTuple):
    handle: int
    kind: str
    calibration: Calibration


def _samples_of(array: Pixels, kind: str) -> Pixels:
    """`array` in the nearest type of sample that Gyxel has. Whole numbers are never changed."""
    if kind == "mask" or array.dtype.kind == "b":
        return np.asarray(array != 0).astype(np.int32 if kind == "labels" else np.uint8)
    if array.dtype.kind == "f" and kind != "labels":
        return array.astype(np.float32, copy=False)
    if array.dtype.name in ("uint8", "uint16") and kind != "labels":
        return array
    if array.dtype.kind not in "iuf" or not np.array_equal(whole := array.astype(np.int32), array):
        raise Failure(f"it gives {array.dtype} values that int32 cannot hold; convert them first")
    return whole


class Call:
    """Inputs, parameters and outputs go by the names that plugin.json declares."""

    def __init__(self, link: Link) -> None:
        self._link = link
        start = link.listen()
        self._arguments = {start.text(): start.text() for _ in range(start.integer())}
        self._inputs = {start.text(): start.integer() for _ in range(start.integer())}
        self._output_types = {start.text(): start.text() for _ in range(start.integer())}
        self._given: dict[str, int] = {}
        self._held: dict[int, _Held] = {}  # by the id of an array that maps Gyxel's pixels
        self._fetched: dict[int, Any] = {}
        self._unused: list[int] = []
        self._fraction = -1.0

    def has(self, name: str) -> bool:
        """Whether an optional input is there."""
        return bool(self._declared(self._inputs, name, "input") != NO_HANDLE)

    def image(self, name: str) -> Pixels:
        """A read-only array."""
        pixels: Pixels = self._input(name, np.ndarray, "an image")
        return pixels

    def table(self, name: str) -> Table:
        table: Table = self._input(name, dict, "a table")
        return table

    def kind(self, name: str) -> str:
        """Of an input image: grey, colour, mask, labels or distance."""
        return self._held[id(self.image(name))].kind

    def calibration(self, name: str) -> Calibration:
        return self._held[id(self.image(name))].calibration

    def text(self, name: str) -> str:
        """A text or a choice."""
        return str(self._declared(self._arguments, name, "parameter"))

    def integer(self, name: str) -> int:
        return int(self.text(name))

    def real(self, name: str) -> float:
        return float(self.text(name))

    def boolean(self, name: str) -> bool:
        return self.text(name) == "true"

    def give(self, name: str, value: Pixels | Mapping[str, npt.ArrayLike], *, kind: str | None = None,
             calibration: Calibration | None = None) -> None:
        """Sets an output to an array of any size, or to columns by name.

        The kind is that of the output, or else follows the array: booleans are a mask, three channels are colour.
        Floats are stored in 32 bits. The calibration is by default that of the first input that has one.
        """
        port_type = self._declared(self._output_types, name, "output")
        self._given[name] = self._send(value, kind or (port_type if port_type in ("mask", "labels") else None),
                                       calibration)

    def run(self, operator: str, /, *inputs: Any, **parameters: bool | float | str) -> Any:
        """Calls another operator. Gives its result, or a tuple if it has several."""
        self._release_unused()
        handles = [NO_HANDLE if value is None else self._send(value) for value in inputs]
        settings = [text for name, value in parameters.items() for text in (name, str(value))]
        answer = self._link.ask(Ask.INVOKE, operator, len(handles), *handles, len(parameters), *settings)
        if error := answer.text():
            raise Failure(error)
        results = tuple(self._fetch(answer.integer()) for _ in range(answer.integer()))
        return results[0] if len(results) == 1 else results

    def progress(self, fraction: float) -> None:
        if abs(fraction - self._fraction) >= 0.005:
            self._fraction = fraction
            self._link.tell(Ask.PROGRESS, float(fraction))

    def notice(self, sentence: str) -> None:
        self._link.tell(Ask.NOTICE, sentence)

    def finish(self) -> None:
        """Hands the outputs over. Gyxel calls this once `run` of plugin.py has returned."""
        fields: list[Field] = [len(self._given)]
        for name, handle in self._given.items():
            fields += [name, handle]
        self._link.tell(Ask.DONE, *fields)

    @staticmethod
    def _declared(known: Mapping[str, Any], name: str, role: str) -> Any:
        if name not in known:
            raise Failure(f"its code uses the {role} '{name}', which is not declared; "
                          "make the code and plugin.json agree")
        return known[name]

    def _input(self, name: str, wanted: type, noun: str) -> Any:
        if not self.has(name):
            raise Failure(f"it uses the input '{name}', which was left out; test call.has first")
        handle = self._inputs[name]
        if handle not in self._fetched:
            self._fetched[handle] = self._fetch(handle)
        if not isinstance(self._fetched[handle], wanted):
            raise Failure(f"input '{name}' is not {noun}; read it as what it is")
        return self._fetched[handle]

    def _fetch(self, handle: int) -> Any:
        answer = self._link.ask(Ask.FETCH, handle)
        shape = answer.integer()
        if shape == Shape.IMAGE:
            return self._map(answer, mmap.ACCESS_READ)
        return answer.columns() if shape == Shape.TABLE else Opaque(handle)

    def _map(self, description: Reader, access: int) -> Pixels:
        handle, offset, width, height, channels, kind, sample_type = (description.integer() for _ in range(7))
        dtype = np.dtype(SAMPLE_TYPES[sample_type])
        memory = mmap.mmap(PIXEL_DESCRIPTOR, width * height * channels * dtype.itemsize, access=access, offset=offset)
        array: Pixels = np.ndarray((height, width) if channels == 1 else (height, width, 3), dtype, memory)
        calibration = Calibration(description.real(), description.real(), description.text())
        self._held[id(array)] = _Held(handle, KINDS[kind], calibration)
        weakref.finalize(array, self._forget, id(array))
        return array

    def _forget(self, identity: int) -> None:
        # The collector may run in the middle of a message, so Gyxel is told later.
        self._unused.append(self._held.pop(identity).handle)

    def _send(self, value: Any, kind: str | None = None, calibration: Calibration | None = None) -> int:
        if isinstance(value, Opaque):
            return value.handle
        if isinstance(value, Mapping):
            return self._link.ask(Ask.NEW_TABLE, pack_columns(value)).integer()
        held = self._held.get(id(value))
        if held and kind in (None, held.kind) and calibration is None:
            return held.handle

        array = np.asarray(value)
        if array.size == 0 or array.ndim < 2 or array.shape[2:] not in ((), (3,)):
            raise Failure(f"it gives an array of shape {array.shape}; an image is (height, width) or has 3 channels")
        kind = "colour" if array.ndim == 3 else kind or ("mask" if array.dtype.kind == "b" else "grey")
        samples = _samples_of(array, kind)
        sample_type = next(number for number, name in SAMPLE_TYPES.items() if name == samples.dtype.name)
        answer = self._link.ask(Ask.NEW_IMAGE, array.shape[1], array.shape[0], KINDS.index(kind), sample_type,
                                NO_HANDLE)
        shared = self._map(answer, mmap.ACCESS_WRITE)
        shared[...] = samples
        handle = self._held[id(shared)].handle
        if calibration:
            self._link.tell(Ask.CALIBRATE, handle, float(calibration[0]), float(calibration[1]), calibration[2])
        return handle

    def _release_unused(self) -> None:
        while self._unused:
            if (handle := self._unused.pop()) not in self._given.values():
                self._link.tell(Ask.RELEASE, handle)
