"""Adds Tools > Scripts > Chronophotograph to Krita."""

from typing import Any

from krita import Extension, Krita

from .dialog import Dialog


class MareyExtension(Extension):  # type: ignore[misc]
    def setup(self) -> None:
        """Krita requires this method."""

    def createActions(self, window: Any) -> None:
        action = window.createAction("marey_chronophotograph", "Chronophotograph (marey)…", "tools/scripts")
        action.triggered.connect(self.show_dialog)

    def show_dialog(self) -> None:
        krita = Krita.instance()
        dialog = Dialog(krita.activeDocument(), krita.activeWindow().qwindow())
        dialog.exec()
        dialog.deleteLater()


Krita.instance().addExtension(MareyExtension(Krita.instance()))
