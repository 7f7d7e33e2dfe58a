"""The dialog, which also shows the progress."""

from typing import Any, Optional

from krita import Krita

from .document import add_chronophotograph, frames_in
from .fields import ModeFields, show_row
from .qt import QtCore, QtWidgets
from .runner import SETUP, Cancelled, Failure, Request

CHOOSE_FILE, CHOOSE_FOLDER = "Choose a video or another file…", "Choose a folder of pictures…"


def _plain_label() -> QtWidgets.QLabel:
    """Qt would take a layer's name such as <b> for markup."""
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


class Dialog(QtWidgets.QDialog):
    #: The next dialog starts with the last one's values.
    last_request = Request()

    def __init__(self, document: Any, parent: Optional[QtWidgets.QWidget] = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Chronophotograph")
        self.setMinimumWidth(480)
        self._document = document
        self._running = self._cancelled = False
        self._make_fields(Dialog.last_request)
        self.status = _plain_label()
        self.status.setTextInteractionFlags(QtCore.Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress = QtWidgets.QProgressBar()
        self.buttons = QtWidgets.QDialogButtonBox()
        self.ok = self.buttons.addButton(QtWidgets.QDialogButtonBox.StandardButton.Ok)
        self.buttons.addButton(QtWidgets.QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self.form, self.status, self.progress, self.buttons):
            layout.addWidget(widget)
        self._refresh()

    def _make_fields(self, request: Request) -> None:
        self.source, self.mode, self.align = (QtWidgets.QComboBox() for _ in range(3))
        self.poses, self.threshold, self.summary = QtWidgets.QSpinBox(), QtWidgets.QDoubleSpinBox(), _plain_label()
        count = 0 if self._document is None else len(list(frames_in(self._document.rootNode())))
        # An item's data is the clip's path, or the empty text for the layers.
        if count > 1:
            self.source.addItem(f"The {count} visible layers", "")
        self.source.addItems([CHOOSE_FILE, CHOOSE_FOLDER])
        self.source.setSizeAdjustPolicy(QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.source.activated.connect(self._choose_clip)
        self.mode.addItems([mode["name"] for mode in SETUP["modes"]])
        self.mode.setCurrentText(request.mode)
        self.mode.currentIndexChanged.connect(self._refresh)
        self.poses.setRange(0, SETUP["mostPoses"])
        self.poses.setSpecialValueText("automatic")
        self.poses.setValue(request.poses)
        self.threshold.setDecimals(1)
        self.threshold.setRange(0, 100)
        self.threshold.setSuffix(" %")
        self.threshold.setValue(request.threshold)
        self.align.addItems(SETUP["alignments"])
        self.align.setCurrentText(request.align)
        self.selection = QtWidgets.QCheckBox("The &selection, on the active layer")
        self.selection.setToolTip("Select the one to follow, in any one of the layers")
        self.selection.setChecked(request.use_selection)
        self.source.currentIndexChanged.connect(self._refresh)
        self.fields = ModeFields(request.mode, request.options)
        self.form = QtWidgets.QWidget()
        rows = self._rows = QtWidgets.QFormLayout(self.form)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow("&Frames:", self.source)
        rows.addRow("&Mode:", self.mode)
        rows.addRow("", self.summary)
        rows.addRow("&Poses:", self.poses)
        rows.addRow("&Threshold:", self.threshold)
        rows.addRow("Subject:", self.selection)
        rows.addRow("&Alignment:", self.align)
        rows.addRow(self.fields)

    def _refresh(self) -> None:
        mode = SETUP["modes"][self.mode.currentIndex()]
        self.summary.setText(mode["summary"])
        self.fields.show_mode(mode["name"])
        for name, control in (("poses", self.poses), ("threshold", self.threshold), ("subject", self.selection)):
            show_row(self._rows, control, name in mode["takes"])
        has_selection = self._document is not None and self._document.selection() is not None
        self.selection.setEnabled(has_selection and self.source.currentData() == "")
        self.form.setEnabled(not self._running)
        self.progress.setVisible(self._running)
        self.ok.setEnabled(not self._running)

    def _choose_clip(self) -> None:
        if self.source.currentData() is not None:
            return
        if self.source.currentText() == CHOOSE_FILE:
            self.use_clip(QtWidgets.QFileDialog.getOpenFileName(self, "The clip")[0])
        else:
            self.use_clip(QtWidgets.QFileDialog.getExistingDirectory(self, "The folder of frames"))

    def use_clip(self, path: str) -> None:
        if path:
            self.source.insertItem(0, path, path)
        self.source.setCurrentIndex(0)

    def _watch(self, stage: str, share: Optional[float]) -> bool:
        self.status.setText(stage.capitalize())
        self.progress.setMaximum(0 if share is None else 100)
        self.progress.setValue(round(100 * (share or 0)))
        QtWidgets.QApplication.processEvents()
        return not self._cancelled

    def _show_warnings(self, text: str) -> None:
        box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Icon.Warning, "marey", text, parent=self.parentWidget())
        box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        box.exec()

    def _request(self) -> Request:
        return Request(
            mode=self.mode.currentText(),
            poses=self.poses.value(),
            threshold=self.threshold.value(),
            align=self.align.currentText(),
            options=self.fields.values(),
            use_selection=self.selection.isChecked(),
        )

    def accept(self) -> None:
        """Does the work. After a failure the dialog stays, with the message, for another try."""
        self._choose_clip()
        clip = self.source.currentData()
        if clip is None:
            return
        request = Dialog.last_request = self._request()
        self._running, self._cancelled = True, False
        self._refresh()
        try:
            outcome = add_chronophotograph(self._document, request, self._watch, clip)
        except Cancelled:
            return self.status.setText("Cancelled")
        except (Failure, OSError) as failure:
            return self.status.setText(str(failure))
        finally:
            self._running = False
            self._refresh()
        super().accept()
        window = Krita.instance().activeWindow()
        if outcome.document is not self._document and window is not None:
            window.addView(outcome.document)
        if outcome.warnings:
            self._show_warnings("\n\n".join(outcome.warnings))

    def reject(self) -> None:
        """Stops the work, or with none going on, closes."""
        if self._running:
            self._cancelled = True
        else:
            super().reject()
