"""Calls marey for the Krita and GIMP 3 plug-ins. It knows neither editor."""

import json
import os
import queue
import subprocess
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Callable, Dict, List, Mapping, Optional

#: What `marey editors install` has written: the command, and the choices that the dialog offers.
SETUP: Dict[str, Any] = json.loads(Path(__file__).with_name("setup.json").read_text(encoding="utf-8"))

#: One of a mode's own fields, as `fields.ts` describes it.
Field = Mapping[str, Any]

#: Is told a stage and the share of it that is done, if known. It returns False to cancel.
Watcher = Callable[[str, Optional[float]], bool]


class Failure(Exception):
    """The work cannot be done. The message is for the user."""


class Cancelled(Exception):
    """The user has stopped the work."""


@dataclass(frozen=True)
class Request:
    """What the dialog asks for."""

    mode: str = SETUP["defaults"]["mode"]
    poses: int = SETUP["defaults"]["poses"]
    threshold: float = SETUP["defaults"]["threshold"]
    align: str = SETUP["defaults"]["align"]
    #: The values of the mode's own fields, as text.
    options: Mapping[str, str] = field(default_factory=dict)
    use_selection: bool = True

    @property
    def wants_selection(self) -> bool:
        return self.use_selection and "subject" in mode_named(self.mode)["takes"]

    @property
    def flags(self) -> List[str]:
        """A field that is hidden, or has its default, is left out."""
        common = [f"--{name}={getattr(self, name)}" for name in ("mode", "poses", "threshold", "align")]
        given = [
            one["name"]
            for one in mode_named(self.mode)["fields"]
            if is_shown(one, self.options) and self.options.get(one["name"], "") not in ("", one["default"])
        ]
        return common + [f"--option={name}={self.options[name]}" for name in given]

    @property
    def group_name(self) -> str:
        return str(SETUP["groupPrefix"]) + self.mode


def mode_named(name: str) -> Mapping[str, Any]:
    modes: Dict[str, Mapping[str, Any]] = {mode["name"]: mode for mode in SETUP["modes"]}
    return modes.get(name, {"takes": [], "fields": []})


def is_shown(one: Field, values: Mapping[str, str]) -> bool:
    """The fields of a selector count only while it is chosen."""
    return "shownWith" not in one or bool(values.get(one["shownWith"][0]) == one["shownWith"][1])


def text_of(value: object) -> str:
    """A control's value as one would type it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value).strip()


def is_result(group_name: str) -> bool:
    """Whether a group holds an earlier result, and so no frames."""
    return group_name.startswith(SETUP["groupPrefix"])


def _environment() -> Dict[str, str]:
    environment = dict(os.environ)
    # An editor that was started from a menu may lack the folder that holds ffmpeg.
    environment["PATH"] = os.pathsep.join(filter(None, [environment.get("PATH"), SETUP["path"]]))
    environment["NO_COLOR"] = "1"
    if "APPIMAGE" in environment:
        environment.pop("LD_LIBRARY_PATH", None)
    return environment


def _pass_lines(stream: IO[bytes], lines: "queue.Queue[bytes]") -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(b"")


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(3)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _start(words: List[str], errors: IO[bytes], stdin: int = subprocess.DEVNULL) -> "subprocess.Popen[bytes]":
    """marey gets a session of its own, so that it can clean up after an editor has killed the plug-in's group."""
    try:
        return subprocess.Popen(
            [*SETUP["command"], "editors", *words],
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=_environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        program = SETUP["command"][0]
        raise Failure(f'cannot start {program}: {error.strerror}; run "marey editors install" again') from error


def _failure_of(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> Failure:
    process.wait()
    errors.seek(0)
    message = errors.read().decode("utf-8", "replace").strip()
    return Failure(message or f"marey ended with the code {process.returncode}")


class Job:
    """One run of marey, with a scratch folder that lasts as long as the `with` block, or as this process."""

    def __init__(self, watch: Watcher) -> None:
        self.warnings: List[str] = []
        self._watch = watch
        self._layers: List[Dict[str, Any]] = []
        self._selection_flags: List[str] = []
        with tempfile.TemporaryFile() as errors:
            self._keeper = _start(["scratch"], errors, subprocess.PIPE)
            line = self._keeper.stdout.readline() if self._keeper.stdout else b""
            if not line:
                self._keeper.communicate()
                raise _failure_of(self._keeper, errors)
        self._folder = Path(json.loads(line)["folder"])

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: object) -> None:
        self._keeper.communicate()

    def tell(self, stage: str, share: Optional[float]) -> None:
        if not self._watch(stage, share):
            raise Cancelled()

    def add_layer(self, name: str, x: int = 0, y: int = 0, opacity: float = 1) -> str:
        """Notes the next layer from the bottom, and returns the path where the editor must save it as a PNG."""
        file = f"{len(self._layers)}.png"
        self._layers.append({"name": name, "file": file, "x": x, "y": y, "opacity": opacity})
        return str(self._folder / file)

    def add_selection(self, width: int, height: int, cover: bytes, active_frame: Optional[int]) -> None:
        """Notes where the subject is: one byte for each pixel of the document, on one of the layers."""
        path = self._folder / "selection.pgm"
        path.write_bytes(f"P5 {width} {height} 255\n".encode() + cover)
        self._selection_flags = [f"--selection={path}"]
        if active_frame is not None:
            self._selection_flags.append(f"--active-frame={active_frame}")

    def finish_layers(self, width: int, height: int) -> str:
        """Returns the name under which marey reads those layers."""
        if len(self._layers) < 2:
            raise Failure(SETUP["tooFewLayers"])
        manifest = {"format": "marey-layers", "version": 1, "width": width, "height": height, "layers": self._layers}
        (self._folder / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
        return str(self._folder)

    def run(self, source: str, request: Request) -> str:
        """Returns the path of a PSD that holds the result."""
        result = str(self._folder / "result.psd")
        with tempfile.TemporaryFile() as errors:
            process = _start(["run", *request.flags, *self._selection_flags, "--", source, result], errors)
            try:
                self._follow(process)
            except BaseException:
                _stop(process)
                raise
            if process.wait() != 0:
                raise _failure_of(process, errors)
        return result

    def _follow(self, process: "subprocess.Popen[bytes]") -> None:
        """Keeps calling the watcher while marey is silent too, so that the editor stays alive."""
        lines: "queue.Queue[bytes]" = queue.Queue()
        threading.Thread(target=_pass_lines, args=(process.stdout, lines), daemon=True).start()
        event: Dict[str, Any] = {"stage": "starting"}
        while True:
            self.tell(event["stage"], event.get("share"))
            try:
                line = lines.get(timeout=0.05)
            except queue.Empty:
                continue
            if not line:
                return
            news = json.loads(line)
            if "warning" in news:
                self.warnings.append(news["warning"])
            elif "stage" in news:
                event = news
