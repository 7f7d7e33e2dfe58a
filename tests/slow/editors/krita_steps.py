"""Runs inside kritarunner, in the fixtures' folder, and writes what it finds to found.json."""

import json
import os
import traceback

from krita import InfoObject, Krita, Selection
from PyQt5.QtCore import QTimer


def load(name):
    document = Krita.instance().openDocument(os.path.abspath(name))
    document.setBatchmode(True)
    document.waitForDone()
    return document


def listing(group):
    return [
        [node.name(), [mask.type() for mask in node.childNodes()] == ["transparencymask"], node.opacity() / 2.55]
        for node in group.childNodes()
    ]


def describe(document, picture=None):
    document.waitForDone()
    if picture:
        options = InfoObject()
        options.setProperties({"alpha": True, "forceSRGB": False, "compression": 1})
        document.exportImage(os.path.abspath(picture), options)
    return {
        "layers": listing(document.rootNode()),
        "top": listing(document.topLevelNodes()[-1]),
        "size": [document.width(), document.height()],
        "profile": document.colorProfile(),
        "modified": document.modified(),
    }


def press_ok(document, mode="strobe", poses=0, threshold=5, clip=None, cancel=False, looks=False):
    from marey.dialog import Dialog

    dialog, stages = Dialog(document), set()
    dialog.mode.setCurrentText(mode)
    dialog.poses.setValue(poses)
    dialog.threshold.setValue(threshold)
    dialog.use_clip(clip)
    if looks:
        controls = dialog.fields.controls
        controls["smear"].setCurrentText("streak")
        controls["smear-strength"].setValue(0.4)
        controls["pose-tint"].setText("0..1")
        controls["order"].setCurrentText("backward")

    def look():
        stages.add(dialog.status.text())
        if cancel and dialog.status.text() == "Starting":
            dialog.buttons.rejected.emit()

    timer = QTimer()
    timer.timeout.connect(look)
    timer.start(0)
    dialog.ok.click()
    timer.stop()
    return {"accepted": dialog.result() == 1, "status": dialog.status.text(), "stages": sorted(stages)}


def steps(found):
    from marey.document import add_chronophotograph
    from marey.runner import Request

    for name in ("strobe.psd", "strobe.ora", "deep.psd", "outlier.psd"):
        found[name] = describe(load(name), f"{name}.png")
    document = load("frames.psd")
    found["cancelled"] = {**press_ok(document, cancel=True), **describe(document)}
    found["missing"] = {**press_ok(document, clip="no <such> clip.mp4"), **describe(document)}
    found["first"] = {**press_ok(document, poses=3), **describe(document, "first.png")}
    for name in ("saved.psd", "saved.ora"):
        document.exportImage(os.path.abspath(name), InfoObject())
    found["second"] = {**press_ok(document, mode="outlier", threshold=10), **describe(document, "second.png")}
    deep = load("deep-frames.psd")
    found["deep"] = {**press_ok(deep, poses=3), **describe(deep, "third.png")}
    still = load("still.psd")
    found["still"] = {**press_ok(still), **describe(still)}
    outcome = add_chronophotograph(still, Request(poses=2), lambda *_: True, "my clip")
    found["clip"] = {**describe(outcome.document), "file": outcome.document.fileName(), "other": describe(still)}
    # Without a window no layer is active, so these lie on the top one.
    for colour, corner in (("red", (255, 25)), ("blue", (20, 95))):
        pair, box = load("pair.psd"), Selection()
        box.select(*corner, 60, 40, 255)
        pair.setSelection(box)
        found[colour] = {**press_ok(pair, poses=3), **describe(pair, f"{colour}.png")}
    fresh = load("frames.psd")
    found["looks"] = {**press_ok(fresh, poses=3, looks=True), **describe(fresh, "fourth.png")}


def main(_arguments):
    found = {}
    Krita.instance().setBatchmode(True)
    try:
        steps(found)
    except BaseException:
        found["error"] = traceback.format_exc()
    with open("found.json", "w") as file:
        json.dump(found, file)
