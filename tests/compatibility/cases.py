"""Chooses the calls that are recorded for an operator, from its declaration."""

from inputs import HYPERSTACKS, ROLES, SCENES

ROLE_OF_TYPE = {"image": "image", "grey": "image", "any": "image", "mask": "mask", "labels": "labels",
                "distance": "distance", "graph": "graph", "table": "table"}
# By "operator.port", or else by port. A name with a dot is a file that serves every scene.
ROLE_OF_PORT = {
    "other": "other", "second": "other", "green": "other", "blue": "mask", "imaginary": "other", "marker": "other",
    "skeleton": "skeleton", "line": "line", "axis": "axis", "weights": "axis", "seeds": "seeds", "start": "seeds",
    "goal": "other_mask", "markers": "seeds", "overlay.objects": "labels", "custom": "any.element.tif",
    "element": "any.convex.tif", "kernel": "any.kernel.tif", "template": "any.template.tif",
    **{f"{id}.custom": "any.pattern.tif" for id in ("hit_or_miss", "thin", "thicken")},
    **{f"{id}.graph": "polygons" for id in ("simplify_spines", "merge_spines", "draw_gyxels", "restore_shape")},
    **{f"{id}.mask": "mask" for id in ("border_particles", "fill_cut_holes", "skeleton_in_four_distances")},
}
# The settings that every call of an operator starts from, where its defaults do not suit a small picture.
SMALL = {
    "synthesize": {"width": 96, "height": 72, "scale": 0.5}, "chamfer_search": {"max_a": 30, "count": 5},
    "granulometry": {"max_radius": 5}, "medial_axis_table": {"radius": 12.0}, "equalize": {"tile": 16},
    "draw": {"points": "5 6, 30 25", "value": 0.0}, "area_open": {"area": 20}, "area_close": {"area": 20},
}
# The scenes on which the parameters are varied.
VARIED_ON = {
    **{id: ["fibres"] for id in ("fibres", "measure_fibres", "ridges")},
    **{id: ["foam"] for id in ("analyse_pores", "pore_network", "conductivity")},
    **{id: ["gecko"] for id in ("decompose_shape", "simplify_spines", "merge_spines", "draw_gyxels", "polygonize")},
    "project": ["stack", "channels", "hyperstack"], "page": ["stack", "channels"], "channel": ["colour", "channels"],
    "threshold": ["bytes", "words", "integers", "floats", "channels"], "draw": ["bytes", "stack"],
    "convert": ["bytes", "words", "integers", "floats"], "labels_from_colours": ["colour"],
}
# Further settings, where one parameter means something only beside another.
EXTRA = {
    "threshold": [{"method": "manual", "level": 90.0}, {"method": "hysteresis", "level": 120.0, "weak_level": 60.0}],
    "convert": [{"type": type, "values": values} for type in ("uint8", "uint16") for values in ("clip", "stretch")],
    "rotate": [{"angle": 25.0, **more} for more in ({}, {"method": "pythagorean"}, {"interpolation": "nearest"},
                                                    {"interpolation": "linear"}, {"expand": False})],
    "select_objects": [{"measure": "pixels", "min": 60.0}, {"measure": "solidity", "max": 0.95}],
    "draw": [{"shape": "fill", "points": "0 0", "value": 9.0}],
    "analyse_pores": [{"method": "manual", "level": 110.0}],
}
TEXTS = {"unit": ["mm"], "channel": ["2"], "column": ["area"], "weight": ["pixels"], "points": ["2 2, 9 30, 20 4"]}
METRICS = ["d4", "d8", "3-4", "squared", "14-20-31-44", "3-5/4", "oct-4-8"]
SELECTING_BOUNDS = [0.9, 4.0, 25.0, 100.0]


def file_for(operator, port, scene):
    role = ROLE_OF_PORT.get(f"{operator['id']}.{port['name']}") or ROLE_OF_PORT.get(port["name"])
    role = role or ROLE_OF_TYPE[port["type"]]
    return role if "." in role else f"{scene}.{role}{ROLES[role]}"


def other_values(parameter, usual):
    if parameter["type"] in ("choice", "boolean", "metric"):
        return [value for value in {"choice": parameter.get("choices"), "boolean": [True, False],
                                    "metric": METRICS}[parameter["type"]] if value != usual]
    if parameter["type"] not in ("integer", "real"):
        return TEXTS.get(parameter["name"], [])
    wanted = [3, 30] if usual == "auto" else [usual * 0.6, usual + 2] if usual else [2, 30]
    inside = {min(max(value, parameter.get("minimum", value)), parameter.get("maximum", value)) for value in wanted}
    rounded = {int(value) if parameter["type"] == "integer" else round(float(value), 6) for value in inside}
    return sorted(rounded - {usual})


def settings_of(operator):
    """Each value of each choice, and other values of each number, with whatever makes the parameter apply."""
    start = SMALL.get(operator["id"], {})
    usual = {parameter["name"]: parameter["default"] for parameter in operator["parameters"]} | start
    for parameter in operator["parameters"]:
        needed = {name: {"true": True, "false": False}.get(values[0], values[0])
                  for name, values in parameter.get("only_when", {}).items() if usual[name] not in values}
        if needed.get("element") or parameter["name"] == "element":
            needed |= {"radius": 3.0} if "radius" in usual else {}
        for value in other_values(parameter, usual[parameter["name"]]):
            if operator["id"] == "select_objects" and parameter["name"] == "measure":
                yield from ({"measure": value, "min": bound} for bound in SELECTING_BOUNDS)
            yield start | needed | {parameter["name"]: value}
    yield from (start | extra for extra in EXTRA.get(operator["id"], []))


def input_lists(operator):
    """Every scene; then other kinds of value at the first port; then inputs whose pages differ."""
    ports = operator["inputs"]
    required = [port for port in ports if not port["optional"]]
    for scene in [*SCENES, *HYPERSTACKS]:
        yield [file_for(operator, port, scene) for port in required]
        yield [file_for(operator, port, scene) for port in ports]
    if not ports:
        return
    rest = [file_for(operator, port, "words") for port in required[1:]]
    others = {"image": ["mask", "labels", "distance"], "grey": ["mask", "distance"], "mask": ["labels"],
              "labels": ["mask"], "graph": ["graph", "polygons"], "any": list(ROLES)}.get(ports[0]["type"], [])
    yield from ([f"words.{role}{ROLES[role]}", *rest] for role in others)
    if ports[0]["type"] in ("image", "grey", "any"):
        yield ["holed.image.tif", *rest]
    if ports[0]["type"] == "distance":
        yield from ([f"{metric}.distance.tif"] for metric in ("d4", "d8", "3-4", "squared", "euclidean"))
    if len(ports) > 1:
        yield ["words.mask.tif", "words.other_mask.tif"]
        usual = [file_for(operator, port, "hyperstack") for port in ports]
        for file in ("one_page.mask.tif", "eight_pages.mask.tif"):
            yield from ([file, *usual[1:]], [usual[0], file, *usual[2:]])
        usual = [file_for(operator, port, "frames") for port in ports]
        yield from (["two_channels.mask.tif", *usual[1:]], [usual[0], "two_channels.mask.tif", *usual[2:]])


def extension_of(port, files):
    return {"table": ".csv", "graph": ".json"}.get(port["type"], ".tif") if port["type"] != "any" \
        else "." + files[0].rpartition(".")[2]


def calls_of(operator, all_files):
    wanted = [(files, SMALL.get(operator["id"], {})) for files in input_lists(operator)]
    if operator["id"] == "copy":
        wanted += [([file], {}) for file in all_files]
    for arguments in settings_of(operator):
        # An optional image takes the place of the parameter `value`, and `custom` serves only when it is chosen.
        ports = [port for port in operator["inputs"] if port["name"] not in ("other", "custom", "kernel")
                 or "custom" in arguments.values()]
        scenes = VARIED_ON.get(operator["id"], ["words"])
        lists = [[file_for(operator, port, scene) for port in ports] for scene in scenes]
        if "column" in arguments or "weight" in arguments:
            lists, arguments = [["words.table.csv"], ["stack.table.csv"]], {"column": "perimeter"} | arguments
        elif ports and ports[0]["type"] == "image" and operator["id"] not in VARIED_ON:
            lists.append(["words.mask.tif", *lists[0][1:]])
        wanted += [(files, arguments) for files in lists]
    calls = [{"id": operator["id"], "inputs": files, "arguments": arguments,
              "outputs": {port["name"]: extension_of(port, files) for port in operator["outputs"]}}
             for files, arguments in wanted]
    return list({repr(call): call for call in calls}.values())
