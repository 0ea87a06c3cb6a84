"""DICOM files and series. Every patient is called Secretname."""

import io
import shutil
from pathlib import Path

import numpy as np
import pydicom
from cases import folder, pattern, reads, refused
from PIL import Image
from pydicom import uid
from pydicom.dataset import Dataset, FileMetaDataset
from pydicom.encaps import encapsulate
from pydicom.pixel_data_handlers.util import convert_color_space

SAMPLES = Path(pydicom.__file__).parent / "data" / "test_files"


def item(**fields):
    made = Dataset()
    made.update(fields)
    return made


def image(data, **fields):
    made = item(PatientName="Secretname", SeriesDescription="Secretname", SOPClassUID=uid.CTImageStorage,
                SOPInstanceUID=uid.generate_uid(), SeriesInstanceUID="1.2.3", SeriesNumber=3, Rows=7, Columns=10,
                SamplesPerPixel=data.shape[-1], PhotometricInterpretation="MONOCHROME2", PixelSpacing=[0.5, 0.25],
                BitsAllocated=8 * data.itemsize, BitsStored=8 * data.itemsize, HighBit=8 * data.itemsize - 1,
                PixelRepresentation=int(data.dtype.kind == "i"), PixelData=data.tobytes(),
                ReferencedImageSequence=[item(Rows=99, ReferencedSeriesSequence=[item(PatientName="Secretname")])])
    made["ReferencedImageSequence"].is_undefined_length = True
    made.ReferencedImageSequence[0].is_undefined_length_sequence_item = True
    made.update(fields)
    made.file_meta = FileMetaDataset()
    return made


def save(made, name, syntax=uid.ExplicitVRLittleEndian):
    made.file_meta.TransferSyntaxUID = syntax
    made.is_little_endian = syntax != uid.ExplicitVRBigEndian
    made.is_implicit_VR = syntax == uid.ImplicitVRLittleEndian
    (folder() / name).parent.mkdir(exist_ok=True)
    made.save_as(folder() / name, write_like_original=False)
    return name


def single_files():
    scale = "0.25 0.5 - mm -"
    data = pattern("<i2")
    reads(save(image(data.astype(">i2")), "big.dcm", uid.ExplicitVRBigEndian), data, scale)
    reads(save(image(data, RescaleSlope=2, RescaleIntercept=-1024), "deflated.dcm", uid.DeflatedExplicitVRLittleEndian),
          data * 2 - 1024, scale)
    reads(save(image(data & 0xFFF | 0x5000, BitsStored=12, HighBit=11), "overlay", uid.ImplicitVRLittleEndian),
          data, scale)
    reads(save(image(data, PhotometricInterpretation="MONOCHROME1"), "inverted.dcm"), data, scale)
    reads(save(image(data, PixelSpacing=None, ImagerPixelSpacing=[0.5, 0.25]), "detector.dcm"), data, scale,
          warning="detector")
    refused(save(image(data, Rows=60000, Columns=60000), "lying.dcm"), "cut short")
    refused(save(image(data, BitsAllocated=1), "bits.dcm"), "1-bit")
    refused(save(image(data, PhotometricInterpretation="Secretname"), "photometric.dcm"), "photometric")
    refused(save(image(data, PixelData=encapsulate([b"video"])), "video.dcm", uid.UID("1.2.840.10008.1.2.4.102")),
            "1.2.840.10008.1.2.4.102")
    path = folder() / save(image(data), "series/slice")
    whole = path.read_bytes()
    path.with_name("stump").write_bytes(whole[:whole.index(b"\x28\x00\x02\x00US")])
    refused("series", "stump: the file is cut short")
    data = pattern("<u2", t=3)
    made = image(data, NumberOfFrames=3, FrameTime=40)
    save(made, "runs.dcm")
    made.compress(uid.RLELossless, data.squeeze())
    reads(save(made, "runs.dcm", uid.RLELossless), data, "0.25 0.5 - mm 0.04")
    data = pattern("u1", colours=3)
    reads(save(image(data, PhotometricInterpretation="RGB", PlanarConfiguration=1,
                     PixelData=np.moveaxis(data, -1, 0).tobytes()), "planar.dcm"), data, scale)
    reads(save(image(data, PhotometricInterpretation="YBR_FULL", PlanarConfiguration=0), "ybr.dcm"),
          convert_color_space(data, "YBR_FULL", "RGB"), scale, error=1)
    data = pattern("u1")
    table = np.random.default_rng(2).integers(0, 65536, (100, 3)).astype("<u2")
    made = image(data, PhotometricInterpretation="PALETTE COLOR")
    for index in range(3):
        made.add_new(0x00281101 + index, "US", [100, 10, 16])
        made.add_new(0x00281201 + index, "OW", table[:, index].tobytes())
    reads(save(made, "palette.dcm"), table[np.clip(data[..., 0].astype(int) - 10, 0, 99)] >> 8, scale)


def series():
    # The slices are sagittal, so their normal is -x.
    sagittal = [0, 1, 0, 0, 0, -1]

    def write(name, data, heights, shear=0, **fields):
        for t in range(data.shape[0]):
            for z, height in enumerate(heights):
                save(image(data[t, z], ImageOrientationPatient=sagittal, InstanceNumber=10 * t + 9 - z,
                           ImagePositionPatient=[-height, shear * z, 0], SliceThickness=9, **fields),
                     f"{name}/{fields.get('SeriesNumber', '')}I{9 - t}{z * 2 % 3}")
        return name

    data = pattern("<i2", t=2, z=3)
    reads(write("frames", data, (-1.5, 0, 1.5)), data, "0.25 0.5 1.5 mm -")
    data = data[:1]
    reads(write("gap", data, (0, 2, 6)), data, "0.25 0.5 2 mm -", warning="missing")
    reads(write("tilt", data, (0, 2, 4), shear=2), data, "0.25 0.5 2 mm -", warning="45°")
    reads(write("uneven", data, (0, 0, 4)), data[:, ::-1], "0.25 0.5 - mm -", warning="no volume")
    write("several", data, (0, 2, 9))
    write("several", data + 1, (0, 2, 4), SeriesNumber=10, SeriesInstanceUID="1.2.1")
    shutil.copy(folder() / "several/10I90", folder() / "several/copy")
    shutil.copy(SAMPLES / "rtplan.dcm", folder() / "several")
    reads("several#2", data + 1, "0.25 0.5 2 mm -")

    groups = [item(PlanePositionSequence=[item(ImagePositionPatient=[3 * z, 0, 0])],
                   PixelValueTransformationSequence=[item(RescaleSlope=z + 0.5, RescaleIntercept=z)]) for z in range(3)]
    shared = item(PlaneOrientationSequence=[item(ImageOrientationPatient=sagittal)],
                  PixelMeasuresSequence=[item(PixelSpacing=[2, 1])])
    made = image(data, NumberOfFrames=3, PerFrameFunctionalGroupsSequence=groups, PixelSpacing=None,
                 SharedFunctionalGroupsSequence=[shared])
    z = np.arange(3).reshape(3, 1, 1, 1, 1)
    reads(save(made, "enhanced.dcm", uid.ImplicitVRLittleEndian), (data * (z + 0.5) + z)[:, ::-1], "1 2 3 mm -")


def compressed_files():
    """pydicom's own samples, against their uncompressed twins or Pillow."""
    for name, twin in (("MR_small_jpeg_ls_lossless", "MR_small"), ("MR_small_jp2klossless", "MR_small"),
                       ("SC_rgb_jpeg_gdcm", "SC_rgb_rle")):
        shutil.copy(SAMPLES / f"{name}.dcm", folder())
        plain = pydicom.dcmread(SAMPLES / f"{twin}.dcm")
        size = f"{float(plain.PixelSpacing[0]):g}"
        reads(f"{name}.dcm", plain.pixel_array.reshape(1, 1, 1, plain.Rows, plain.Columns, -1), f"{size} {size} - mm -")
    made = pydicom.dcmread(SAMPLES / "SC_rgb_jpeg_gdcm.dcm")
    stream = next(pydicom.encaps.generate_pixel_data_frame(made.PixelData))
    made.PixelData = encapsulate([stream[:300] + b"\xff\xd9"])
    refused(save(made, "emptied.dcm", made.file_meta.TransferSyntaxUID), "damaged")
    made.PixelData = encapsulate([stream, stream], fragments_per_frame=3)
    made.NumberOfFrames = 2
    reads(save(made, "fragments.dcm", made.file_meta.TransferSyntaxUID),
          np.stack([plain.pixel_array] * 2).reshape(1, 2, 1, 100, 100, 3), "1 1 - mm -")
    for name, transform in (("SC_rgb_dcmtk_+eb+cy+s2.dcm", True), ("SC_jpeg_no_color_transform.dcm", False)):
        made = pydicom.dcmread(SAMPLES / name)
        made.PixelSpacing = None
        picture = Image.open(io.BytesIO(next(pydicom.encaps.generate_pixel_data_frame(made.PixelData))))
        picture.draft("RGB" if transform else "YCbCr", picture.size)
        reads(save(made, name, made.file_meta.TransferSyntaxUID), np.array(picture)[None, None, None], error=1)


def write():
    single_files()
    series()
    compressed_files()
