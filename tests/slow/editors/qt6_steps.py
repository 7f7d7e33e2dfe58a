"""Runs Krita's dialog on the real PyQt6. Debian has no Krita 6, so Krita's own module gives only its names."""

import json
import sys
from unittest.mock import MagicMock

from PyQt6.QtWidgets import QApplication

sys.modules["PyQt5"] = None
sys.modules["krita"] = MagicMock()
application = QApplication([])

from marey.dialog import Dialog

dialog, fields = Dialog(None), {}
dialog.show()
for at in range(dialog.mode.count()):
    dialog.mode.setCurrentIndex(at)
    fields[dialog.mode.currentText()] = list(dialog.fields.controls)
dialog.mode.setCurrentText("trails")
dialog.fields.controls["comet"].click()
dialog.fields.controls["gaps"].setCurrentText("keep")
# Values outlast a look at another mode.
dialog.mode.setCurrentText("mean")
dialog.mode.setCurrentText("trails")
dialog.use_clip("no clip.mp4")
dialog.ok.click()
print(json.dumps({"fields": fields, "flags": Dialog.last_request.flags, "status": dialog.status.text()}))
