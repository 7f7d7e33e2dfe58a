"""Controls for the parameters that a mode declares."""

import html
from typing import Dict, Mapping

from .qt import QtWidgets
from .runner import Field, is_shown, mode_named, text_of

LEAST_HEIGHT = 220


def show_row(rows: QtWidgets.QFormLayout, control: QtWidgets.QWidget, is_visible: bool) -> None:
    control.setVisible(is_visible)
    label = rows.labelForField(control)
    if label is not None:
        label.setVisible(is_visible)


def _add_browsing(line: QtWidgets.QLineEdit) -> None:
    def browse() -> None:
        line.setText(QtWidgets.QFileDialog.getOpenFileName(line)[0] or line.text())

    icon = line.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_DialogOpenButton)
    line.addAction(icon, QtWidgets.QLineEdit.ActionPosition.TrailingPosition).triggered.connect(browse)


def _control_for(field: Field, value: str) -> QtWidgets.QWidget:
    if field["kind"] == "choice":
        menu = QtWidgets.QComboBox()
        for choice in field["choices"]:
            menu.addItem(choice or "not set", choice)
        menu.setCurrentIndex(max(0, menu.findData(value)))
        return menu
    if field["kind"] == "switch":
        switch = QtWidgets.QCheckBox()
        switch.setChecked(value == "true")
        return switch
    if field["kind"] in ("integer", "number"):
        number, (least, most) = QtWidgets.QDoubleSpinBox(), field["range"]
        number.setDecimals(0 if field["kind"] == "integer" else 3)
        number.setRange(least, most)
        number.setSingleStep(0.05 if field["kind"] == "number" and most - least <= 1 else 1)
        number.setValue(float(value))
        return number
    line = QtWidgets.QLineEdit(value)
    line.setPlaceholderText(field["syntax"])
    if field["kind"] == "file":
        _add_browsing(line)
    return line


def _value_of(control: QtWidgets.QWidget) -> object:
    if isinstance(control, QtWidgets.QComboBox):
        return control.currentData()
    if isinstance(control, QtWidgets.QCheckBox):
        return control.isChecked()
    return control.property("value" if isinstance(control, QtWidgets.QDoubleSpinBox) else "text")


class ModeFields(QtWidgets.QScrollArea):
    """The fields of one mode. Those of the others keep their values meanwhile."""

    def __init__(self, mode: str, values: Mapping[str, str]) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setMinimumHeight(LEAST_HEIGHT)
        self.controls: Dict[str, QtWidgets.QWidget] = {}
        self._kept = {mode: values}
        self._mode = ""

    def values(self) -> Dict[str, str]:
        return {name: text_of(_value_of(control)) for name, control in self.controls.items()}

    def show_mode(self, mode: str) -> None:
        if mode == self._mode:
            return
        self._kept[self._mode] = self.values()
        page, kept = QtWidgets.QWidget(), self._kept.get(mode, {})
        self._mode, self._rows, self.controls = mode, QtWidgets.QFormLayout(page), {}
        for field in mode_named(mode)["fields"]:
            control = self.controls[field["name"]] = _control_for(field, kept.get(field["name"], field["default"]))
            control.setToolTip(f"<p>{html.escape(field['help'])}</p>")
            self._rows.addRow(f"{field['label']}:", control)
            if isinstance(control, QtWidgets.QComboBox):
                control.currentIndexChanged.connect(self._refresh)
        self.setWidget(page)
        self._refresh()

    def _refresh(self) -> None:
        values = self.values()
        for field in mode_named(self._mode)["fields"]:
            show_row(self._rows, self.controls[field["name"]], is_shown(field, values))
