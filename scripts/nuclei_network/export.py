#!/usr/bin/python3
"""Writes the averaged weights of a checkpoint as the ONNX file that find_nuclei runs."""

import argparse
from pathlib import Path

import torch

from network import Network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("onnx", type=Path)
    arguments = parser.parse_args()
    network = Network()
    network.load_state_dict(torch.load(arguments.checkpoint)["average"])
    torch.onnx.export(network.eval(), torch.zeros(1, 3, 64, 64), str(arguments.onnx), opset_version=11,
                      input_names=["colours"], output_names=["maps"])


if __name__ == "__main__":
    main()
