"""Makes the small inputs of a release with that release. A file is called SCENE.ROLE.EXTENSION."""

import numpy
import tifffile

SMALL = "picture=cells, width=56, height=44, scale=0.4, count=7"
LARGER = "width=112, height=88, scale=0.5"
# Each scene is the lines of a macro that give `image`; SEED stands for a number that differs between its two pictures.
SCENES = {
    "bytes": f"image = synthesize({SMALL}, seed=SEED1)",
    "words": f"""a = synthesize({SMALL}, seed=SEED2)
                 a = multiply(a, value=201)
                 a = convert(a, type=uint16)
                 image = calibrate(a, pixel_width=0.5)""",
    "integers": f"""a = synthesize({SMALL}, seed=SEED3)
                    a = multiply(a, value=1001)
                    a = convert(a, type=int32)
                    image = subtract(a, value=30000)""",
    "floats": f"""a = synthesize({SMALL}, seed=SEED4)
                  a = convert(a, type=float32)
                  a = divide(a, value=7)
                  image = calibrate(a, pixel_width=0.5, pixel_height=0.75, unit=nm)""",
    "colour": f"""a = synthesize({SMALL}, seed=SEED5)
                  b = flip(a)
                  c = gamma(a)
                  image = merge_channels(a, b, c)""",
    "stack": f"""a = synthesize({SMALL}, seed=SEED6)
                 b = synthesize({SMALL}, seed=SEED7)
                 c = new_image(width=56, height=44, kind=grey)
                 a = stack(a, c)
                 image = stack(a, b)""",
    "fibres": f"image = synthesize(picture=fibres, {LARGER}, count=5, seed=SEED1)",
    "foam": f"""a = synthesize(picture=foam, {LARGER}, seed=SEED1)
                image = calibrate(a, pixel_width=2)""",
    "gecko": "image = synthesize(picture=silhouette, width=112, height=88, seed=SEED1)",
}
# Only a file can have channels, so these start as ImageJ's hyperstacks: (frames, slices, channels).
HYPERSTACKS = {"channels": (1, 2, 2), "frames": (2, 1, 1), "hyperstack": (2, 2, 2)}
DERIVED = """grey = to_grey(image)
             mask = threshold(grey, objects=OBJECTS)
             other_grey = to_grey(other)
             other_mask = threshold(other_grey)
             labels = split(mask)
             distance = distance(mask)
             axis = medial_axis(distance)
             seeds = ultimate_erosion(mask)
             line = medial_line(distance)
             skeleton = skeleton(distance)
             graph = skeleton_graph(skeleton)
             polygons = polygonize(graph)
             table = measure(labels, grey)"""
ROLES = {role: ".tif" for role in "image other mask other_mask labels distance axis seeds line skeleton".split()}
ROLES |= {"graph": ".json", "polygons": ".json", "table": ".csv"}


def make_inputs(gyxel, folder, scratch):
    """`gyxel(*words)` runs the release."""
    def apply(lines, *words):
        (scratch / "make.gxm").write_text("gyxel 1\n" + lines + "\n")
        gyxel("apply", scratch / "make.gxm", *words)

    for scene in [*SCENES, *HYPERSTACKS]:
        pictures = [scratch / "first.tif", scratch / "second.tif"]
        for number, picture in enumerate(pictures, 1):
            if scene in SCENES:
                apply(SCENES[scene].replace("SEED", str(number)) + "\noutput image", "-o", picture)
                continue
            pages = []
            for page in range(numpy.prod(HYPERSTACKS[scene])):
                gyxel("apply", "synthesize", *"width=40 height=32 scale=0.4 count=4".split(),
                      f"seed={100 * number + page}", "-o", picture)
                pages.append(tifffile.imread(picture).astype(numpy.uint16) * (page + 1))
            tifffile.imwrite(picture, numpy.reshape(pages, (*HYPERSTACKS[scene], 32, 40)), imagej=True,
                             resolution=(4, 4), metadata={"axes": "TZCYX", "unit": "um", "spacing": 2, "finterval": 5})
        lines = "input image\ninput other\n" + DERIVED.replace("OBJECTS", "dark" if scene == "foam" else "bright")
        lines += "\nimage = copy(image)\nother = copy(other)\noutput " + ", ".join(ROLES)
        files = [folder / f"{scene}.{role}{end}" for role, end in ROLES.items()]
        apply(lines, *pictures, *(word for file in files for word in ("-o", file)))
        if scene in ("frames", "hyperstack"):
            (folder / f"{scene}.image.tif").write_bytes(pictures[0].read_bytes())

    gyxel("apply", "element", "cells=##./.#./.##", "-o", folder / "any.element.tif")
    gyxel("apply", "element", "cells=.###./#####/#####/#####/.###.", "-o", folder / "any.convex.tif")
    gyxel("apply", "pattern", "cells=..?/?##/?#?", "-o", folder / "any.pattern.tif")
    gyxel("apply", "kernel", "cells=1 0 -2/3 1 0/0 -1 4", "-o", folder / "any.kernel.tif")
    gyxel("apply", "ball", "radius=4", "-o", folder / "any.template.tif")
    for metric in ("d4", "d8", "3-4", "squared"):
        gyxel("apply", "distance", folder / "gecko.mask.tif", f"metric={metric}", "border=ignore",
              "-o", folder / f"{metric}.distance.tif")
    gyxel("apply", "euclidean_distance", folder / "words.mask.tif", "-o", folder / "euclidean.distance.tif")
    apply("input a\ninput b\nc = stack(a, b)\nd = stack(c, c)\noutput d", folder / "frames.mask.tif",
          folder / "frames.other_mask.tif", "-o", folder / "eight_pages.mask.tif")
    gyxel("apply", "page", folder / "channels.mask.tif", "-o", folder / "one_page.mask.tif")
    tifffile.imwrite(scratch / "two.tif", tifffile.imread(folder / "channels.mask.tif")[0], imagej=True,
                     metadata={"axes": "CYX"})
    gyxel("apply", "copy", scratch / "two.tif", "-o", folder / "two_channels.mask.tif")
    holed = tifffile.imread(folder / "floats.image.tif")
    holed[3, 4], holed[20, 7] = numpy.nan, numpy.inf
    tifffile.imwrite(scratch / "holed.tif", holed)
    gyxel("apply", "copy", scratch / "holed.tif", "-o", folder / "holed.image.tif")
