"""The power spectrum of an image, summed over rings of equal frequency, in the unit of its calibration."""

import numpy as np

import gyxel


def run(call: gyxel.Call) -> None:
    image = call.image("image")
    if image.ndim == 3:
        image = call.run("to_grey", image)
    pixel_width, pixel_height, unit = call.calibration("image")
    height, width = image.shape

    signal = image - image.mean(dtype=np.float64)
    if call.text("window") == "hann":
        window = np.outer(np.hanning(height + 2)[1:-1], np.hanning(width + 2)[1:-1])
        signal = signal * window / np.sqrt(np.mean(window**2))
    power = np.abs(np.fft.fft2(signal) / signal.size) ** 2

    extent = max(width * pixel_width, height * pixel_height)
    frequency = np.hypot(np.fft.fftfreq(height, pixel_height)[:, np.newaxis], np.fft.fftfreq(width, pixel_width))
    variance = np.bincount(np.rint(frequency * extent).astype(int).ravel(), power.ravel())[1:]
    cycles = np.arange(1, len(variance) + 1)
    call.give("spectrum", {"period": extent / cycles, "unit": np.full(len(cycles), unit), "variance": variance})
