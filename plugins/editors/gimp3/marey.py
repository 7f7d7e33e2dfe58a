#!/usr/bin/env python3
"""Adds Filters > Combine > Chronophotograph to GIMP 3."""

import sys
from typing import Any, Iterator, List, Optional, Tuple

import gi

gi.require_version("Gimp", "3.0")
gi.require_version("GimpUi", "3.0")
from gi.repository import Gimp, GimpUi, Gio, GLib, GObject

from runner import SETUP, Failure, Job, Request, is_result

FIELDS = ["source", "clip", "folder", "mode", "poses", "threshold", "align"]
SOURCES = [("layers", "The visible layers"), ("clip", "The clip below"), ("folder", "The folder below")]


def frames_in(layers: List[Any], opacity: float = 1) -> Iterator[Tuple[Any, float]]:
    """The visible layers from the bottom, each with its opacity."""
    for layer in reversed(layers):
        if not layer.get_visible():
            continue
        if not layer.is_group():
            yield layer, opacity * layer.get_opacity() / 100
        elif not is_result(layer.get_name()):
            yield from frames_in(layer.get_children(), opacity * layer.get_opacity() / 100)


def save_layer(image: Any, layer: Any, path: str) -> None:
    """GIMP 3 exports only whole images, so the layer gets one of its own."""
    alone = Gimp.Image.new_with_precision(
        layer.get_width(), layer.get_height(), Gimp.ImageBaseType.RGB, image.get_precision()
    )
    try:
        if image.get_base_type() == Gimp.ImageBaseType.RGB and image.get_color_profile() is not None:
            alone.set_color_profile(image.get_color_profile())
        copy = Gimp.Layer.new_from_drawable(layer, alone)
        alone.insert_layer(copy, None, 0)
        copy.set_offsets(0, 0)
        copy.set_opacity(100)
        if not Gimp.file_save(Gimp.RunMode.NONINTERACTIVE, alone, Gio.File.new_for_path(path), None):
            raise Failure(f"GIMP could not save the layer {layer.get_name()} to {path}")
    finally:
        alone.delete()


def export(image: Any, job: Job) -> str:
    frames = list(frames_in(image.get_layers()))
    for done, (layer, opacity) in enumerate(frames):
        job.tell("saving the layers", done / len(frames))
        _, x, y = layer.get_offsets()
        save_layer(image, layer, job.add_layer(layer.get_name(), x, y, opacity))
    return job.finish_layers(image.get_width(), image.get_height())


def add_result(image: Any, path: str, name: str) -> None:
    """Puts the result on top as a group. One of another size opens as a new image."""
    result = Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(path))
    if result is None:
        raise Failure("GIMP could not open the result")
    if (result.get_width(), result.get_height()) != (image.get_width(), image.get_height()):
        Gimp.Display.new(result.duplicate())
    else:
        image.undo_group_start()
        group = Gimp.GroupLayer.new(image, name)
        image.insert_layer(group, None, 0)
        for layer in reversed(result.get_layers()):
            copy = Gimp.Layer.new_from_drawable(layer, image)
            image.insert_layer(copy, group, 0)
            copy.set_name(layer.get_name())
        image.undo_group_end()
    result.delete()
    Gimp.displays_flush()


def watch(stage: str, share: Optional[float]) -> bool:
    """GIMP cancels by ending this process; marey then finds its pipe closed, and ends too."""
    Gimp.progress_set_text(stage.capitalize())
    if share is None:
        Gimp.progress_pulse()
    else:
        Gimp.progress_update(share)
    return True


def clip_of(config: Any) -> Optional[str]:
    source = config.get_property("source")
    if source == "layers":
        return None
    file = config.get_property(source)
    if file is None or file.get_path() is None:
        raise Failure(f"choose a {source} on this computer")
    return str(file.get_path())


def confirmed(procedure: Any, config: Any) -> bool:
    GimpUi.init("marey")
    dialog = GimpUi.ProcedureDialog.new(procedure, config, "Chronophotograph")
    dialog.fill(FIELDS)
    answer = bool(dialog.run())
    dialog.destroy()
    return answer


def run(procedure: Any, run_mode: Any, image: Any, _drawables: Any, config: Any, _data: Any) -> Any:
    if run_mode == Gimp.RunMode.INTERACTIVE and not confirmed(procedure, config):
        return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, GLib.Error())
    request = Request(*(config.get_property(name) for name in ("mode", "poses", "threshold", "align")))
    Gimp.progress_init("marey")
    try:
        with Job(watch) as job:
            add_result(image, job.run(clip_of(config) or export(image, job), request), request.group_name)
    except (Failure, OSError) as failure:
        return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(failure)))
    for warning in job.warnings:
        Gimp.message(warning)
    return procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, GLib.Error())


def choice(items: List[Tuple[str, str]]) -> Any:
    offered = Gimp.Choice.new()
    for number, (name, label) in enumerate(items):
        offered.add(name, number, label, "")
    return offered


class Marey(Gimp.PlugIn):  # type: ignore[misc]
    def do_set_i18n(self, _name: str) -> bool:
        return False

    def do_query_procedures(self) -> List[str]:
        return ["plug-in-marey"]

    def do_create_procedure(self, name: str) -> Any:
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, None)
        procedure.set_image_types("RGB*, GRAY*")
        masks = Gimp.ProcedureSensitivityMask
        procedure.set_sensitivity_mask(masks.DRAWABLE | masks.DRAWABLES | masks.NO_DRAWABLES)
        procedure.set_menu_label("Chronophotograph (marey)...")
        procedure.add_menu_path("<Image>/Filters/Combine")
        procedure.set_documentation("Turn the layers, or a clip, into a chronophotograph", None, name)
        flags, initial, actions = GObject.ParamFlags.READWRITE, Request(), Gimp.FileChooserAction
        modes = choice([(mode["name"], mode["name"]) for mode in SETUP["modes"]])
        alignments = choice([(align, align) for align in SETUP["alignments"]])
        procedure.add_choice_argument("source", "F_rames", "Where the frames are", choice(SOURCES), "layers", flags)
        procedure.add_file_argument("clip", "Cl_ip", "A video or another file", actions.OPEN, True, None, flags)
        procedure.add_file_argument("folder", "_Folder", "A folder of pictures", actions.SELECT_FOLDER, True, None, flags)
        procedure.add_choice_argument("mode", "_Mode", "How the frames are combined", modes, initial.mode, flags)
        procedure.add_int_argument("poses", "_Poses", "For strobe; 0 is automatic", 0, SETUP["mostPoses"], 0, flags)
        procedure.add_double_argument("threshold", "_Threshold", "For outlier, in %", 0, 100, initial.threshold, flags)
        procedure.add_choice_argument("align", "_Alignment", "The camera's motion", alignments, initial.align, flags)
        return procedure


Gimp.main(Marey.__gtype__, sys.argv)
