"""Runs inside GIMP 3, in the fixtures' folder. `steps` writes what it finds to found.json."""

import json
import os
import traceback

from gi.repository import Gegl, Gimp, Gio

QUIETLY = Gimp.RunMode.NONINTERACTIVE


def file(name):
    return Gio.File.new_for_path(os.path.abspath(name))


def load(name):
    image = Gimp.file_load(QUIETLY, file(name))
    image.clean_all()
    return image


def listing(layers):
    return [[layer.get_name(), layer.get_mask() is not None, layer.get_opacity()] for layer in reversed(layers)]


def describe(image, picture=None):
    if picture:
        copy = image.duplicate()
        copy.flatten()
        Gimp.file_save(QUIETLY, copy, file(picture), None)
        copy.delete()
    top = image.get_layers()[0]
    return {
        "layers": listing(image.get_layers()),
        "top": listing(top.get_children()) if top.is_group() else [],
        "size": [image.get_width(), image.get_height()],
        "file": image.get_file() and image.get_file().get_path(),
        "profile": image.get_effective_color_profile().get_label(),
        "modified": image.is_dirty(),
    }


def run(image, picture=None, run_mode=QUIETLY, **arguments):
    procedure = Gimp.get_pdb().lookup_procedure("plug-in-marey")
    config = procedure.create_config()
    config.set_properties(run_mode=run_mode, image=image, **arguments)
    values = procedure.run(config)
    if values.index(0) != Gimp.PDBStatusType.SUCCESS:
        return {"failure": Gimp.get_pdb().get_last_error(), **(describe(image) if image else {})}
    return {"group": values.index(2).get_name(), **describe(values.index(1), picture)}


def pair_with_box(frame, x, y):
    image = load("pair.psd")
    image.set_selected_layers([image.get_layers()[-1 - frame]])
    image.select_rectangle(Gimp.ChannelOps.REPLACE, x, y, 60, 40)
    return image


def masked_pair():
    """The masks hide the upper half of every frame but the first, and with it the red ball."""
    image = load("pair.psd")
    image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 80, 320, 80)
    for layer in image.get_layers()[:-1]:
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.SELECTION))
    Gimp.Selection.none(image)
    return image


def deep_frames():
    """What deep-frames.psd holds. GIMP 3.0.4 shifts the colours of any PSD with a profile as it opens it."""
    image = load("frames.psd")
    image.convert_precision(Gimp.Precision.U16_NON_LINEAR)
    image.set_color_profile(load("deep.png").get_color_profile())
    return image


def steps(found):
    for name in ("strobe.psd", "outlier.psd"):
        found[name] = describe(load(name), f"{name}.png")
    image, still = load("frames.psd"), load("still.psd")
    found["damaged"] = run(image, source="clip", clip=file("not <a> clip.png"))
    found["still"] = run(still)
    found["first"] = run(image, "first.png", poses=3)
    Gimp.file_save(QUIETLY, image, file("saved.psd"), None)
    found["second"] = run(image, "second.png", mode="outlier", threshold=10)
    found["deep"] = run(deep_frames(), "third.png", poses=3)
    linear = deep_frames()
    linear.convert_precision(Gimp.Precision.FLOAT_LINEAR)
    run(linear, poses=3)
    linear.convert_precision(Gimp.Precision.U16_NON_LINEAR)
    describe(linear, "linear.png")
    found["deep-clip"] = run(None, "deep-clip.png", source="clip", clip=file("deep-frames.psd"), poses=3)
    looks = {"smear": "streak", "smear_strength": 0.4, "pose_tint": "0..1", "order": "backward"}
    found["looks"] = run(load("frames.psd"), "fourth.png", poses=3, **{f"strobe_{a}": b for a, b in looks.items()})
    found["red"] = run(pair_with_box(2, 70, 25), "red.png", poses=3)
    found["blue"] = run(pair_with_box(6, 110, 95), "blue.png", poses=3)
    found["masked"] = run(masked_pair(), "masked.png", mode="max", align="none")
    for name, target in (("clip", still), ("new", None)):
        found[name] = run(target, source="folder", folder=file("my clip"), poses=2)
    found["other"] = describe(still)


def cancelled(found):
    found["cancelled"] = run(load("frames.psd"))


def dialog(found):
    found["dialog"] = run(pair_with_box(6, 110, 95), "dialog.png", Gimp.RunMode.INTERACTIVE)


def main(work):
    found = {}
    Gegl.init(None)
    try:
        work(found)
    except BaseException:
        found["error"] = traceback.format_exc()
    with open("found.json", "w") as written:
        json.dump(found, written)
