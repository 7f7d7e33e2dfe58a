"""Calls marey for the Krita and GIMP 3 plug-ins. It knows neither editor."""

import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any, Callable, Dict, List, Optional

#: What `marey editors install` has written: the command, and the choices that the dialog offers.
SETUP: Dict[str, Any] = json.loads(Path(__file__).with_name("setup.json").read_text(encoding="utf-8"))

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

    @property
    def group_name(self) -> str:
        return str(SETUP["groupPrefix"]) + self.mode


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


class Job:
    """One run of marey, with a scratch folder that lasts as long as the `with` block."""

    def __init__(self, watch: Watcher) -> None:
        self.warnings: List[str] = []
        self._watch = watch
        self._layers: List[Dict[str, Any]] = []
        self._folder = Path(tempfile.mkdtemp(prefix="marey-editor-"))

    def __enter__(self) -> "Job":
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def tell(self, stage: str, share: Optional[float]) -> None:
        if not self._watch(stage, share):
            raise Cancelled()

    def add_layer(self, name: str, x: int = 0, y: int = 0, opacity: float = 1) -> str:
        """Notes the next layer from the bottom, and returns the path where the editor must save it as a PNG."""
        file = f"{len(self._layers)}.png"
        self._layers.append({"name": name, "file": file, "x": x, "y": y, "opacity": opacity})
        return str(self._folder / file)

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
        flags = [f"--{name}={value}" for name, value in asdict(request).items()]
        with tempfile.TemporaryFile() as errors:
            process = self._start([*SETUP["command"], "editors", "run", *flags, "--", source, result], errors)
            try:
                self._follow(process)
            except BaseException:
                _stop(process)
                raise
            if process.wait() != 0:
                errors.seek(0)
                message = errors.read().decode("utf-8", "replace").strip()
                raise Failure(message or f"marey ended with the code {process.returncode}")
        return result

    @staticmethod
    def _start(words: List[str], errors: IO[bytes]) -> "subprocess.Popen[bytes]":
        try:
            return subprocess.Popen(
                words,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                env=_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise Failure(f'cannot start {words[0]}: {error.strerror}; run "marey editors install" again') from error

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
