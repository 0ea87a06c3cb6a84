"""What a Gyxel plugin in Python imports. Its plugin.py defines `run(call: gyxel.Call)`."""

from gyxel.call import Axes, Calibration, Call, Cancelled, Failure, Pixels, Position, Table

__all__ = ["Axes", "Calibration", "Call", "Cancelled", "Failure", "Pixels", "Position", "Table"]
