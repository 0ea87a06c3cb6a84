"""The U-Net that finds nuclei. It uses only layers that OpenCV 4.6 can run."""

import torch
from torch import Tensor, nn

WIDTHS = (32, 48, 64, 96)

#: The size map holds log2(diameter / USUAL_DIAMETER). Most training crops show nuclei of about this many pixels.
USUAL_DIAMETER = 22.0


def convolution(inputs: int, outputs: int, size: int = 3, stride: int = 1) -> nn.Module:
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, stride, (size - 1) // 2, bias=False),
                         nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Network(nn.Module):
    """Turns normalised red, green and blue into four maps of half the width and height.

    The maps are the logits of `inside` (the pixel is in a nucleus), `depth` (its distance from the outline, as a share
    of the largest in that nucleus) and `contact` (two nuclei meet here), and then the size of the nucleus.
    The sides of the input must be multiples of 16.
    """

    def __init__(self) -> None:
        super().__init__()
        pairs = list(zip(WIDTHS, WIDTHS[1:]))
        self.shrink = nn.ModuleList([convolution(3, WIDTHS[0], size=4, stride=2)]
                                    + [convolution(fine, coarse, stride=2) for fine, coarse in pairs])
        self.encode = nn.ModuleList(convolution(width, width) for width in WIDTHS)
        self.bottom = convolution(WIDTHS[-1], WIDTHS[-1])
        self.narrow = nn.ModuleList(nn.Conv2d(coarse, fine, 1, bias=False) for fine, coarse in pairs)
        self.enlarge = nn.Upsample(scale_factor=2.0)
        self.decode = nn.ModuleList(convolution(width, width) for width in WIDTHS[:-1])
        self.head = nn.Conv2d(WIDTHS[0], 4, 3, padding=1)

    def forward(self, features: Tensor) -> Tensor:
        skipped = []
        for shrink, encode in zip(self.shrink, self.encode):
            features = encode(shrink(features))
            skipped.append(features)
        features = features + self.bottom(features)
        for level in reversed(range(len(self.decode))):
            features = self.decode[level](skipped[level] + self.enlarge(self.narrow[level](features)))
        maps: Tensor = self.head(features)
        return maps


def loss(maps: Tensor, targets: Tensor) -> Tensor:
    """Cross entropy of the first three maps, stressed where nuclei meet, and the error of the size inside nuclei."""
    inside, depth, contact, size = targets.unbind(1)
    entropy = nn.functional.binary_cross_entropy_with_logits(maps[:, :3], targets[:, :3], reduction="none")
    size_error = nn.functional.smooth_l1_loss(maps[:, 3], size, reduction="none", beta=0.3)
    depth_error = (torch.sigmoid(maps[:, 1]) - depth).abs()
    return (entropy[:, 0] + (1 + 3 * contact) * (2 * entropy[:, 1] + inside * depth_error) + 2 * entropy[:, 2]
            + 0.3 * inside * size_error).mean()
