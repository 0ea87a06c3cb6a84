"""What a Gyxel plugin in Python imports. Its plugin.py defines `run(call: gyxel.Call)`."""

from gyxel.call import Calibration, Call, Cancelled, Failure, Pixels, Table

__all__ = ["Calibration", "Call", "Cancelled", "Failure", "Pixels", "Table"]
