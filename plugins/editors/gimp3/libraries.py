"""GIMP's libraries, whose versions must be named before they are imported."""

import gi

gi.require_versions({"Gegl": "0.4", "Gimp": "3.0", "GimpUi": "3.0", "Gtk": "3.0"})
from gi.repository import Gegl, Gimp, Gio, GLib, GObject

__all__ = ["Gegl", "Gimp", "Gio", "GLib", "GObject"]
