"""The Qt that Krita runs on: 5 up to Krita 5, and 6 from Krita 6. Krita has loaded it, and refuses the other."""

import sys

IS_QT6 = "PyQt6.QtCore" in sys.modules

if IS_QT6:
    from PyQt6 import QtCore, QtWidgets
else:
    from PyQt5 import QtCore, QtWidgets

__all__ = ["QtCore", "QtWidgets"]
