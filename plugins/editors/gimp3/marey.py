#!/usr/bin/env python3
"""Adds Filters > Combine > Chronophotograph to GIMP 3."""

import sys
from typing import Any, List, Optional

from arguments import clip_of, declare_arguments, request_of
from dialog import confirmed
from layers import add_result, export
from libraries import Gimp, GLib, GObject
from runner import Failure, Job


def watch(stage: str, share: Optional[float]) -> bool:
    """GIMP cancels by ending this process; marey then finds its pipes closed, cleans up and ends too."""
    Gimp.progress_set_text(stage.capitalize())
    if share is None:
        Gimp.progress_pulse()
    else:
        Gimp.progress_update(share)
    return True


def run(procedure: Any, run_mode: Any, image: Any, _drawables: Any, config: Any, _data: Any) -> Any:
    is_interactive = run_mode != Gimp.RunMode.NONINTERACTIVE
    if run_mode == Gimp.RunMode.INTERACTIVE and not confirmed(procedure, config, image):
        return procedure.new_return_values(Gimp.PDBStatusType.CANCEL, GLib.Error())
    request = request_of(config)
    Gimp.progress_init("marey")
    try:
        clip = clip_of(config, image)
        with Job(watch) as job:
            path = job.run(clip or export(image, job, request), request)
            job.tell("adding the layers", None)
            target, group = add_result(image, path, request.group_name)
    except (Failure, OSError) as failure:
        return procedure.new_return_values(Gimp.PDBStatusType.EXECUTION_ERROR, GLib.Error(str(failure)))
    if target is not image and is_interactive:
        Gimp.Display.new(target)
    Gimp.displays_flush()
    if job.warnings:
        Gimp.message("\n\n".join(job.warnings))
    values = procedure.new_return_values(Gimp.PDBStatusType.SUCCESS, GLib.Error())
    values.truncate(1)
    values.append(GObject.Value(Gimp.Image, target))
    values.append(GObject.Value(Gimp.Layer, group))
    return values


class Marey(Gimp.PlugIn):  # type: ignore[misc]
    def do_set_i18n(self, _name: str) -> bool:
        return False

    def do_query_procedures(self) -> List[str]:
        return ["plug-in-marey"]

    def do_create_procedure(self, name: str) -> Any:
        procedure = Gimp.ImageProcedure.new(self, name, Gimp.PDBProcType.PLUGIN, run, None)
        procedure.set_image_types("*")
        procedure.set_sensitivity_mask(Gimp.ProcedureSensitivityMask.ALWAYS)
        procedure.set_menu_label("Chronophotograph (marey)...")
        procedure.add_menu_path("<Image>/Filters/Combine")
        procedure.add_menu_path("<Image>/File/Create")
        procedure.set_documentation("Turn the layers, or a clip, into a chronophotograph", None, name)
        declare_arguments(procedure)
        flags = GObject.ParamFlags.READWRITE
        procedure.add_image_return_value("result-image", "Image", "The image that got the group", False, flags)
        procedure.add_layer_return_value("group", "Group", "The group of layers", False, flags)
        return procedure


Gimp.main(Marey.__gtype__, sys.argv)
