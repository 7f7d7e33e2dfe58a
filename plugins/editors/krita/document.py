"""Hands a document's layers to marey, and takes the result back."""

import os
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Iterator, List, Optional, Tuple

from krita import InfoObject, Krita

from .runner import Failure, Job, Request, Watcher, is_result

PICTURE_TYPES = ("paintlayer", "filelayer", "clonelayer", "vectorlayer", "filllayer")


@dataclass(frozen=True)
class Outcome:
    """The document that got the group, which may be a new one, and what marey warned of."""

    document: Any
    warnings: List[str]


def frames_in(group: Any, opacity: float = 1) -> Iterator[Tuple[Any, float]]:
    """The visible layers from the bottom, each with the opacity of its groups."""
    for node in group.childNodes():
        if not node.visible():
            continue
        if node.type() in PICTURE_TYPES:
            yield node, opacity
        elif node.type() == "grouplayer" and not is_result(node.name()):
            yield from frames_in(node, opacity * node.opacity() / 255)


@contextmanager
def _without_dialogs() -> Iterator[None]:
    krita = Krita.instance()
    before = krita.batchmode()
    krita.setBatchmode(True)
    try:
        yield
    finally:
        krita.setBatchmode(before)


def _export_selection(document: Any, nodes: List[Any], job: Job) -> None:
    selection, active = document.selection(), document.activeNode()
    if selection is None:
        return
    width, height, ids = document.width(), document.height(), [node.uniqueId() for node in nodes]
    frame = ids.index(active.uniqueId()) if active is not None and active.uniqueId() in ids else None
    job.add_selection(width, height, bytes(selection.pixelData(0, 0, width, height)), frame)


def _export(document: Any, job: Job, request: Request) -> str:
    png = InfoObject()
    png.setProperties({
        "alpha": True,
        "compression": 1,
        "indexed": False,
        "interlaced": False,
        "saveSRGBProfile": True,
        "forceSRGB": document.colorModel() not in ("RGBA", "GRAYA"),
    })
    document.waitForDone()
    frames = list(frames_in(document.rootNode()))
    for done, (node, opacity) in enumerate(frames):
        job.tell("saving the layers", done / len(frames))
        path = job.add_layer(node.name(), opacity=opacity)
        with _without_dialogs():
            node.save(path, document.xRes() / 72, document.yRes() / 72, png, document.bounds())
        if not os.path.exists(path):
            raise Failure(f"Krita could not save the layer {node.name()} to {path}")
    if request.wants_selection:
        _export_selection(document, [node for node, _ in frames], job)
    return job.finish_layers(document.width(), document.height())


def _open_as_group(path: str, name: str) -> Tuple[Any, Any]:
    with _without_dialogs():
        result = Krita.instance().openDocument(path)
    if result is None:
        raise Failure("Krita could not open the result")
    root = result.rootNode()
    layers = root.childNodes()
    group = result.createGroupLayer(name)
    root.addChildNode(group, None)
    for layer in layers:
        group.addChildNode(layer.duplicate(), None)
        layer.remove()
    result.waitForDone()
    return result, group


def add_chronophotograph(document: Any, request: Request, watch: Watcher, clip: Optional[str] = None) -> Outcome:
    """
    Makes a picture of a clip, or else of the document's layers, and puts it on top as a group.
    A picture of another size, or one for no document, becomes a new document. After a failure nothing has changed.
    """
    with Job(watch) as job:
        path = job.run(clip or _export(document, job, request), request)
        job.tell("adding the layers", None)
        result, group = _open_as_group(path, request.group_name)
    if document is not None and document.bounds().size() == result.bounds().size():
        document.rootNode().addChildNode(group.duplicate(), None)
        result.setModified(False)
        result.close()
    else:
        # The scratch file is gone, so Save must ask for a name.
        result.setFileName("")
        document = result
    document.refreshProjection()
    return Outcome(document, job.warnings)
