"""Hands an image's layers to marey, and takes the result back."""

from typing import Any, Iterator, List, Tuple

from files import load_psd, save_png
from libraries import Gegl, Gimp
from runner import Failure, Job, Request, is_result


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
        if not save_png(alone, path):
            raise Failure(f"GIMP could not save the layer {layer.get_name()} to {path}")
    finally:
        alone.delete()


def export_selection(image: Any, layers: List[Any], job: Job) -> None:
    if Gimp.Selection.is_empty(image):
        return
    width, height = image.get_width(), image.get_height()
    cover = image.get_selection().get_buffer().get(
        Gegl.Rectangle.new(0, 0, width, height), 1, "Y u8", Gegl.AbyssPolicy.NONE
    )
    active = [at for at, layer in enumerate(layers) if layer in image.get_selected_layers()]
    job.add_selection(width, height, bytes(cover), active[-1] if active else None)


def export(image: Any, job: Job, request: Request) -> str:
    frames = list(frames_in(image.get_layers()))
    for done, (layer, opacity) in enumerate(frames):
        job.tell("saving the layers", done / len(frames))
        _, x, y = layer.get_offsets()
        save_layer(image, layer, job.add_layer(layer.get_name(), x, y, opacity))
    if request.wants_selection:
        export_selection(image, [layer for layer, _ in frames], job)
    return job.finish_layers(image.get_width(), image.get_height())


def copy_as_group(result: Any, image: Any, name: str) -> Any:
    """Copies all layers into a new group on top of an image, as one step to undo."""
    # GIMP 3.0.4 shifts the colours of a layer that is copied to the same profile in linear precision.
    is_same_space = result.get_effective_color_profile().is_equal(image.get_effective_color_profile())
    if is_same_space and result.get_precision() != image.get_precision():
        result.convert_precision(image.get_precision())
    image.undo_group_start()
    try:
        group = Gimp.GroupLayer.new(image, name)
        image.insert_layer(group, None, 0)
        for layer in reversed(result.get_layers()):
            copy, own = Gimp.Layer.new_from_drawable(layer, image), layer.get_name()
            # GIMP numbers a name that the image has already, so a pose must differ from its frame.
            copy.set_name(f"{own} ({name})" if image.get_layer_by_name(own) else own)
            image.insert_layer(copy, group, 0)
        return group
    finally:
        image.undo_group_end()


def add_result(image: Any, path: str, name: str) -> Tuple[Any, Any]:
    """Returns the image and its new group. Where it has another size, has a palette, or is absent, that is a new one."""
    result = load_psd(path)
    try:
        size = (result.get_width(), result.get_height())
        fits = image is not None and (image.get_width(), image.get_height()) == size
        if fits and image.get_base_type() != Gimp.ImageBaseType.INDEXED:
            return image, copy_as_group(result, image, name)
        # A duplicate keeps the profile and the precision, but not the name of the scratch file.
        fresh = result.duplicate()
        fresh.undo_disable()
        for layer in fresh.get_layers():
            fresh.remove_layer(layer)
        group = copy_as_group(result, fresh, name)
        fresh.undo_enable()
        return fresh, group
    finally:
        result.delete()
