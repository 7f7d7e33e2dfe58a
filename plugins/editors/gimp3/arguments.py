"""The procedure's arguments. GIMP keeps their last values, and scripts can name them."""

from typing import Any, Dict, Iterable, Optional, Tuple

from libraries import Gimp, GObject
from runner import SETUP, Failure, Field, Request, mode_named, text_of

SOURCES = [("layers", "The visible layers"), ("clip", "The clip below"), ("folder", "The folder below")]
#: A choice needs a name, so this stands for the empty text.
UNSET = "unset"
FLAGS = GObject.ParamFlags.READWRITE


def argument_of(mode: str, field: Field) -> str:
    """Such as `strobe-order`."""
    return f"{mode}-{field['name']}".replace(".", "-")


def _choice(items: Iterable[Tuple[str, str]]) -> Any:
    offered = Gimp.Choice.new()
    for number, (name, label) in enumerate(items):
        offered.add(name, number, label, "")
    return offered


def _words(names: Iterable[str]) -> Any:
    return _choice((name or UNSET, name or "not set") for name in names)


def _declare_field(procedure: Any, mode: str, field: Field) -> None:
    texts, kind, initial = (argument_of(mode, field), field["label"], field["help"]), field["kind"], field["default"]
    if kind == "choice":
        procedure.add_choice_argument(*texts, _words(field["choices"]), initial or UNSET, FLAGS)
    elif kind == "switch":
        procedure.add_boolean_argument(*texts, initial == "true", FLAGS)
    elif kind == "integer":
        procedure.add_int_argument(*texts, *field["range"], int(initial), FLAGS)
    elif kind == "number":
        procedure.add_double_argument(*texts, *field["range"], float(initial), FLAGS)
    else:
        procedure.add_string_argument(*texts, initial, FLAGS)


def declare_arguments(procedure: Any) -> None:
    initial, actions, modes = Request(), Gimp.FileChooserAction, _words(mode["name"] for mode in SETUP["modes"])
    procedure.add_choice_argument("source", "_Frames", "Where the frames are", _choice(SOURCES), "layers", FLAGS)
    procedure.add_file_argument("clip", "Cl_ip", "A video or another file", actions.OPEN, True, None, FLAGS)
    procedure.add_file_argument("folder", "Fol_der", "A folder of pictures", actions.SELECT_FOLDER, True, None, FLAGS)
    procedure.add_choice_argument("mode", "_Mode", "How the frames are combined", modes, initial.mode, FLAGS)
    procedure.add_int_argument("poses", "_Poses", "0 is automatic", 0, SETUP["mostPoses"], initial.poses, FLAGS)
    procedure.add_double_argument("threshold", "_Threshold", "In percent", 0, 100, initial.threshold, FLAGS)
    alignments = _words(SETUP["alignments"])
    procedure.add_choice_argument("align", "_Alignment", "The camera's motion", alignments, initial.align, FLAGS)
    label, about = "The s_election marks the subject", "Select the one to follow, on the active layer"
    procedure.add_boolean_argument("use-selection", label, about, initial.use_selection, FLAGS)
    for mode in SETUP["modes"]:
        for field in mode["fields"]:
            _declare_field(procedure, mode["name"], field)


def options_of(config: Any) -> Dict[str, str]:
    mode, options = config.get_property("mode"), {}
    for field in mode_named(mode)["fields"]:
        text = text_of(config.get_property(argument_of(mode, field)))
        options[field["name"]] = "" if field["kind"] == "choice" and text == UNSET else text
    return options


def request_of(config: Any) -> Request:
    common = {name: config.get_property(name) for name in ("mode", "poses", "threshold", "align")}
    return Request(**common, options=options_of(config), use_selection=config.get_property("use-selection"))


def clip_of(config: Any, image: Any) -> Optional[str]:
    """The path of the frames, unless they are the layers."""
    source = config.get_property("source")
    if source == "layers":
        if image is None:
            raise Failure("there is no image; choose a clip or a folder")
        return None
    file = config.get_property(source)
    if file is None or file.get_path() is None:
        raise Failure(f"choose a {source} on this computer")
    return str(file.get_path())
