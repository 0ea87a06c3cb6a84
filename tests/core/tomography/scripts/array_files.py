"""NumPy, NIfTI, NRRD, MetaImage, raw files, folders of slices, and slides that list their files."""

import gzip
import zlib

import nibabel
import numpy as np
import tifffile
from cases import folder, pattern, reads, refused


def numpy_files():
    for dtype in ("i1", ">u2", "<i2", ">i4", "<u4", ">i8", "<u8", "<f2", ">f4", "<f8"):
        data = pattern(dtype, z=3)
        np.save(folder() / f"{dtype[-2:]}.npy", data.squeeze())
        reads(f"{dtype[-2:]}.npy", data)
    data = pattern("u1", z=2, colours=3)
    np.save(folder() / "fortran_colour.npy", np.asfortranarray(data.squeeze()))
    reads("fortran_colour.npy", data)
    data = pattern("u2", c=2)
    np.save(folder() / "channels_last.npy", np.moveaxis(data.squeeze(), 0, -1))
    reads("channels_last.npy", data, channels="1|2")
    data = pattern("u2", z=6)
    np.save(folder() / "four.npy", data.reshape(2, 3, 7, 10))
    reads("four.npy", data, warning="set_axes")
    with open(folder() / "bool.npy", "wb") as file:
        np.lib.format.write_array(file, data.squeeze() > 900, version=(2, 0))
    reads("bool.npy", (data > 900) * 255)
    for name, array, words in (("complex", np.zeros((6, 6), complex), "complex"), ("line", np.zeros(6), "two dim"),
                               ("objects", np.full((6, 6), None), "objects")):
        np.save(folder() / f"{name}.npy", array)
        refused(f"{name}.npy", words)
    with open(folder() / "lying.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<u2", "fortran_order": False, "shape": (900, 900, 900)})
    refused("lying.npy", "cut short")


def nifti_files():
    def image(kind, data, order="<"):
        stored = data[..., 0].transpose(4, 3, 1, 0, 2)
        made = kind(stored, None, kind.header_class(endianness=order))
        made.set_data_dtype(data.dtype)
        made.header.set_zooms((0.1, 0.25, 3, 500, 1))
        made.header.set_xyzt_units("micron", "msec")
        return made

    data = pattern("i2", t=2, z=3, c=2)
    scale = "0.1 0.25 3 µm 0.5"
    for kind, name, order in ((nibabel.Nifti1Image, "one.nii", ">"), (nibabel.Nifti2Image, "two.nii.gz", ">"),
                              (nibabel.Nifti1Pair, "pair.hdr", "<"), (nibabel.Nifti2Pair, "pair.hdr.gz", "<")):
        image(kind, data, order).to_filename(folder() / name)
        reads(name, data, scale, "1|2")
    made = image(nibabel.Nifti1Image, data)
    whole = made.to_bytes()
    (folder() / "members.nii.gz").write_bytes(gzip.compress(whole[:700]) + gzip.compress(whole[700:]))
    reads("members.nii.gz", data, scale, "1|2")
    lying = whole[:42] + np.full(3, 900, "<i2").tobytes() + whole[48:]
    (folder() / "lying.nii.gz").write_bytes(gzip.compress(lying))
    refused("lying.nii.gz", "cut short")
    packed = gzip.compress(whole)
    (folder() / "checksum.nii.gz").write_bytes(packed[:-8] + bytes(4) + packed[-4:])
    refused("checksum.nii.gz", "damaged")
    made.header.set_slope_inter(0.5, -10)
    made.to_filename(folder() / "slope.nii")
    reads("slope.nii", data * 0.5 - 10, scale, "1|2")
    data = pattern("u1", z=2, colours=3)
    colours = data[0, :, 0].view([(name, "u1") for name in "RGB"])[..., 0]
    nibabel.Nifti1Image(colours.T, np.diag([2, 2, 4, 1])).to_filename(folder() / "colour.nii")
    reads("colour.nii", data, "2 2 4 unit -")
    nibabel.Nifti1Image(np.zeros((4, 4, 2), np.complex64), None).to_filename(folder() / "complex.nii")
    refused("complex.nii", "complex")


def nrrd_files():
    def write(name, fields, body=b"", kind="short", sizes="10 7 3"):
        lines = ["NRRD0005", "# a: comment", "note:=a: b", f"type: {kind}", f"dimension: {len(sizes.split())}",
                 f"sizes: {sizes}", *fields, "", ""]
        (folder() / name).write_bytes("\r\n".join(lines).encode() + body)
        return name

    data = pattern("<i2", z=3)
    raw = ["endian: little", "encoding: raw"]
    oblique = ["space directions: (0, 3, 4) (-2,0,0) (0,8,-6)", 'space units: "mm" "mm" "mm"']
    reads(write("oblique.nrrd", ["endian: big", "encoding: gz", "byte skip: 3", *oblique],
                gzip.compress(b"abc" + data.astype(">i2").tobytes())), data, "5 2 10 mm -")
    reads(write("units.nrrd", ["encoding: text", "spacings: 2 2 0.5", 'units: "nm" "nm" "um"'],
                " ".join(map(str, data.ravel())).encode()), data, "2 2 500 nm -")
    (folder() / "a b.raw").write_bytes(b"line\nsome bytes" + data.tobytes())
    reads(write("end.nhdr", [*raw, "byte skip: -1", "data file: a b.raw"]), data)
    for name, files in (("pattern.nhdr", ["data file: s%02d.raw 12 8 -2"]),
                        ("list.nhdr", ["data file: LIST", "s12.raw", "s10.raw", "s08.raw"])):
        for z in range(3):
            (folder() / f"s{12 - 2 * z:02}.raw").write_bytes(b"line\n" + data[0, z].tobytes())
        reads(write(name, [*raw, "line skip: 1", *files]), data)
    reads(write("typed.nrrd", [*raw, "  ", "spacings:2 2 3"], data.tobytes()), data, "2 2 3 unit -")
    refused(write("comma.nrrd", [*raw, "spacings: 0,5 0,5 2"], data.tobytes()), "decimal point")
    refused(write("commas.nrrd", [*raw, "space: RAS", "space directions: (0,5,0,0) (0,0,5,0) (0,0,2)"],
                  data.tobytes()), "decimal point")
    refused(write("missing.nhdr", [*raw, "data file: gone.raw"]), "gone.raw")
    refused(write("outside.nhdr", [*raw, "data file: ../cases.txt"]), "not within")
    refused(write("bzip.nrrd", ["endian: little", "encoding: bzip2"], bytes(500)), "bzip2")
    refused(write("order.nrrd", ["encoding: raw"], data.tobytes()), "byte order")
    refused(write("lying.nrrd", raw, data.tobytes(), sizes="4000000000 4000000000 4000000000"), "impossible")
    data = pattern("<f4", t=2, z=3, c=2)
    kinds = ["kinds: vector space space space time", "spacings: nan 1 1 2 40", 'units: "" "" "" "" "ms"']
    reads(write("vector.nrrd", ["endian: little", "encoding: gzip", *kinds],
                gzip.compress(data[..., 0].transpose(0, 1, 3, 4, 2).tobytes()), "float", "2 10 7 3 2"),
          data, "1 1 2 px 0.04", "1|2")
    data = pattern("u1", colours=3)
    reads(write("planar.nrrd", ["encoding: raw", "kinds: domain domain RGB-color"],
                np.moveaxis(data, -1, 0).tobytes(), "uchar"), data)


def metaimage_files():
    def write(name, fields, body=b"", kind="MET_USHORT", sizes="10 7 3"):
        lines = ["ObjectType = Image", f"NDims = {len(sizes.split())}", f"DimSize = {sizes}", f"ElementType = {kind}"]
        (folder() / name).write_bytes("\n".join([*lines, *fields, ""]).encode() + body)
        return name

    data = pattern(">u2", z=3)
    big = "ElementByteOrderMSB = True"
    reads(write("deflated.mha", [big, "CompressedData = True", "ElementSpacing = 0.5 2 3", "ElementDataFile = LOCAL"],
                zlib.compress(data.tobytes())), data, "0.5 2 3 unit -")
    for size in (5, -1):
        (folder() / "data.raw").write_bytes(b"12345" + data.tobytes())
        reads(write(f"header{size}.mhd", [big, f"HeaderSize = {size}", "ElementDataFile = data.raw"]), data)
    for z in range(3):
        (folder() / f"s.{z + 1:03}").write_bytes(data[0, z].tobytes())
    reads(write("pattern.mhd", [big, "ElementDataFile = s.%03d 1 3 1"]), data)
    path = folder() / write("notepad.mha", [big, "ElementDataFile = LOCAL"], data.tobytes())
    path.write_bytes(b"\xef\xbb\xbf# typed by hand\n" + path.read_bytes())
    reads(path.name, data)
    (folder() / "data.raw").write_bytes(data.tobytes())
    reads(write("longer.mhd", [big, "ElementDataFile = data.raw"], sizes="10 7 2"), data[:, :2], warning="longer")
    (folder() / "wide.mhd").write_text("NDims = 2", encoding="utf-16")
    refused("wide.mhd", "UTF-8")
    refused(write("comma.mha", ["ElementSpacing = 0,5 0,5 2", "ElementDataFile = LOCAL"], data.tobytes()),
            "decimal point")
    refused(write("outside.mhd", [f"ElementDataFile = {folder().parent / 'cases.txt'}"]), "not within")
    refused(write("lying.mha", ["ElementDataFile = LOCAL"], data.tobytes(), sizes="900 900 900"), "cut short")
    data = pattern("u1", t=2, z=2, colours=3)
    reads(write("colour.mha", ["ElementNumberOfChannels = 3", "ElementDataFile = LOCAL"], data.tobytes(),
                "MET_UCHAR_ARRAY", "10 7 2 2"), data)


def raw_files():
    data = pattern(">i2", z=3)
    for options in ("10x7x3:int16:big:4", "10x7x2:int16:big:4", "10x7x4:int16"):
        (folder() / "scan.raw").write_bytes(b"head" + data.tobytes())
        slices = int(options[5])
        if slices > 3:
            refused(f"scan.raw#raw={options}", "need 560")
        else:
            reads(f"scan.raw#raw={options}", data[:, :slices], warning="" if slices == 3 else "left out")


def slice_folders():
    data = pattern("u2", z=3)

    def write(name, numbers, last=data[0, 2]):
        path = folder() / name
        path.mkdir()
        for number, page in zip(numbers, (data[0, 0], data[0, 1], last)):
            tifffile.imwrite(path / f"rec{number}.tif", page.squeeze())
        tifffile.imwrite(path / "rec_preview.tif", np.zeros((5, 5), "u1"))
        (path / "rec.log").write_text("no image")
        return f"{name}#stack"

    reads(write("natural", (9, 10, 11)), data)
    name = write("capitals", (1, 2, 3))
    (folder() / "capitals/rec3.tif").rename(folder() / "capitals/REC3.tif")
    reads(name, data)
    reads(write("gap", (1, 2, 4)), data, warning="rec2.tif and rec4.tif")
    reads(write("two_numbers", ("1_1", "1_2", "2_1")), data, warning="More than one number")
    refused(write("sizes", (1, 2, 3), data[0, 2, 0, :5]), "rec3.tif differs")


def slide_lists():
    lines = ["[Virtual Microscope Specimen]", "NoJpegColumns=1", "NoJpegRows=1", "ImageFile=../cases.txt"]
    for name in ("outside.vms", "renamed.ndpi"):
        (folder() / name).write_text("\n".join(lines))
        refused(name, "not within")


def write():
    for part in (numpy_files, nifti_files, nrrd_files, metaimage_files, raw_files, slice_folders, slide_lists):
        part()
