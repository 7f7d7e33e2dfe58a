"""The dialog, which shows only the fields that count for the chosen mode."""

from typing import Any

from arguments import argument_of, options_of
from libraries import Gimp, GObject
from runner import SETUP, Field, is_shown, mode_named

#: The arguments that only some modes heed, by the names under which a mode takes them.
OPTIONAL = {"poses": "poses", "threshold": "threshold", "subject": "use-selection"}
FIELDS_HEIGHT = 260


def _browse(entry: Any, *_: Any) -> None:
    from gi.repository import Gtk

    chooser = Gtk.FileChooserNative.new("Choose a file", entry.get_toplevel(), Gtk.FileChooserAction.OPEN, None, None)
    if chooser.run() == Gtk.ResponseType.ACCEPT:
        entry.set_text(chooser.get_filename())


def _prepare(dialog: Any, mode: str, field: Field) -> str:
    from gi.repository import Gtk

    name = argument_of(mode, field)
    widget = dialog.get_widget(name, GObject.TYPE_NONE)
    if field["kind"] in ("text", "file"):
        widget.get_entry().set_placeholder_text(field["syntax"])
    if field["kind"] == "file":
        widget.get_entry().set_icon_from_icon_name(Gtk.EntryIconPosition.SECONDARY, "document-open")
        widget.get_entry().connect("icon-release", _browse)
    return name


def _refresh(config: Any, dialog: Any, summary: Any, image: Any) -> None:
    chosen, source, values = mode_named(config.get_property("mode")), config.get_property("source"), options_of(config)
    shown = {"clip": source == "clip", "folder": source == "folder"}
    shown.update({argument: name in chosen["takes"] for name, argument in OPTIONAL.items()})
    for mode in SETUP["modes"]:
        for field in mode["fields"]:
            shown[argument_of(mode["name"], field)] = mode is chosen and is_shown(field, values)
    for name, is_visible in shown.items():
        dialog.get_widget(name, GObject.TYPE_NONE).set_visible(is_visible)
    summary.set_text(chosen["summary"])
    has_selection = source == "layers" and image is not None and not Gimp.Selection.is_empty(image)
    dialog.get_widget("use-selection", GObject.TYPE_NONE).set_sensitive(has_selection)


def confirmed(procedure: Any, config: Any, image: Any) -> bool:
    """Shows the dialog, and says whether OK has been pressed."""
    # GTK looks for a display as it is imported, and a script may have none.
    from gi.repository import GimpUi, Gtk

    GimpUi.init("marey")
    if image is None and config.get_property("source") == "layers":
        config.set_property("source", "clip")
    dialog = GimpUi.ProcedureDialog.new(procedure, config, "Chronophotograph")
    summary = dialog.get_label("summary", "", False, False)
    summary.set_properties(wrap=True, xalign=0, max_width_chars=50)
    names = [_prepare(dialog, mode["name"], field) for mode in SETUP["modes"] for field in mode["fields"]]
    dialog.fill_box("fields", names).set_spacing(4)
    scrolled = dialog.fill_scrolled_window("scrolled-fields", "fields")
    scrolled.set_properties(hscrollbar_policy=Gtk.PolicyType.NEVER, min_content_height=FIELDS_HEIGHT, vexpand=True)
    scrolled.set_overlay_scrolling(False)
    dialog.fill(["source", "clip", "folder", "mode", "summary", *OPTIONAL.values(), "align", "scrolled-fields"])
    listener = config.connect("notify", lambda *_: _refresh(config, dialog, summary, image))
    _refresh(config, dialog, summary, image)
    answer = bool(dialog.run())
    config.disconnect(listener)
    dialog.destroy()
    return answer
