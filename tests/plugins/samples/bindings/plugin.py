import numpy as np

import gyxel


def run(call: gyxel.Call) -> None:
    print("running")
    if call.boolean("fails"):
        raise gyxel.Failure(call.text("word"))
    call.progress(0.5)
    call.notice(call.text("word"))
    call.give("map", call.run("distance", call.run("dilate", call.image("mask"), radius=1), metric="d4"))
    width, _, unit = call.calibration("mask")
    call.give("dot", np.array([[0, 7]]), calibration=gyxel.Calibration(2 * width, 3, unit))

    rows = call.table("rows")
    refusal = ""
    try:
        call.run("absent")
    except gyxel.Failure as failure:
        refusal = str(failure)
    call.give("facts", {"n": rows["n"][1] + call.has("extra"), "x": rows["x"][1], "t": rows["t"][1], "why": refusal,
                        "slices": call.axes.slices, "time": call.position.frame, "stain": call.channel_name,
                        "depth": call.pixel_depth("mask"), "interval": call.frame_interval("mask")})
    if call.position.frame == 1:
        call.warning("Late.")
