"""Makes matplotlib tell the recorder of all that could be seen. Nothing is ever rendered."""

import base64
import contextlib
import functools
import inspect
import os
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from types import ModuleType
from typing import Any

import matplotlib
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]

from autograder.runner.worker.artists import grid_surface, triangle_surface
from autograder.runner.worker.recorder import close_figures, recorder
from autograder.wire.panels import MAX_FRAMES, Surface

BLANK_PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg=="
)

_unplayed: dict[Any, Callable[[], None]] = {}  # by animation


def _before(owner: type, method: str, action: Callable[..., None]) -> None:
    original = getattr(owner, method)

    @functools.wraps(original)
    def wrapper(self: Any, *args: Any, **kwargs: Any) -> Any:
        action(self, *args[:1])
        return original(self, *args, **kwargs)

    setattr(owner, method, wrapper)


def _record_arguments(owner: type, method: str, read: Callable[..., Surface], kind: str) -> None:
    """For a plot whose artists do not keep the values that it shows."""
    original = getattr(owner, method)

    @functools.wraps(original)
    def wrapper(self: Axes, *args: Any, **kwargs: Any) -> Any:
        artist = original(self, *args, **kwargs)
        with contextlib.suppress(Exception):  # data that cannot be drawn is no evidence
            recorder.add(self, read(kind, args, kwargs))
        return artist

    setattr(owner, method, wrapper)


def _ignore(*args: Any, **kwargs: Any) -> None:
    pass


def _changing(method: str, artist: Any, data: Any = None) -> None:
    recorder.before_change(artist, method)


def _look_at(figure: Figure) -> None:
    for axes in figure.axes:
        recorder.look(axes)


def _draw(canvas: FigureCanvasAgg) -> None:
    """Leave a blank picture, for code that goes on to read the canvas."""
    _look_at(canvas.figure)
    canvas.renderer = canvas.get_renderer()


def _look(*args: Any, **kwargs: Any) -> None:
    recorder.look_at_all()


def _show(*args: Any, block: bool | None = None, **kwargs: Any) -> None:
    """As if the student had looked at the windows and closed them."""
    _play_animations()
    recorder.look_at_all()
    if block is not False:
        close_figures()


def _save(figure: Figure, fname: Any = None, *args: Any, **kwargs: Any) -> None:
    """Leave a blank picture, for code that goes on to open what it saved."""
    _look_at(figure)
    with contextlib.suppress(Exception):
        if hasattr(fname, "write"):
            fname.write(BLANK_PNG)
        elif Path(fname).resolve().is_relative_to(Path(os.environ["HOME"]).resolve()):
            Path(fname).write_bytes(BLANK_PNG)


def install() -> None:
    matplotlib.use("Agg")
    plt.subplot().plot([0, 1], label="warm")  # fills matplotlib's caches, which every child then inherits
    plt.legend()
    plt.close("all")

    for method in ("add_line", "add_collection", "add_patch", "add_image", "add_container"):
        _before(Axes, method, lambda axes, artist=None: recorder.watch(axes, artist))
    for method in ("clear", "cla"):
        _before(Axes, method, lambda axes: recorder.finish(axes))
    _before(Colorbar, "__init__", lambda bar, axes=None: recorder.ignore(axes))

    for owner, methods, read, kind in [
        (Axes, ("contour", "contourf"), grid_surface, "contours"),
        (Axes, ("tricontour", "tricontourf"), triangle_surface, "contours"),
        (Axes, ("tripcolor",), triangle_surface, "image"),
        (Axes3D, ("plot_surface", "plot_wireframe"), grid_surface, "surface"),
        (Axes3D, ("plot_trisurf",), triangle_surface, "surface"),
    ]:
        for method in methods:
            _record_arguments(owner, method, read, kind)

    for changed, method in [(Line2D, "set_xdata"), (Line2D, "set_ydata"), (Collection, "set_offsets")]:
        _before(changed, method, functools.partial(_changing, method))

    use_style = plt.style.use

    def use_style_if_known(style: Any) -> None:
        with contextlib.suppress(OSError):  # style names come and go between versions
            use_style(style)

    replacements: list[tuple[Any, str, Any]] = [
        (matplotlib, "use", _ignore),
        (plt, "switch_backend", _ignore),
        (plt, "show", _show),
        (plt, "pause", _look),
        (plt.style, "use", use_style_if_known),
        (Figure, "show", _look),
        (Figure, "savefig", _save),
        (Figure, "tight_layout", _ignore),
        # These build the ticks, which is half the work of making a pair of axes.
        (Axis, "set_clip_path", _ignore),
        (Axis, "set_tick_params", _ignore),
        (Figure, "waitforbuttonpress", lambda *args, **kwargs: True),
        (Figure, "ginput", lambda *args, **kwargs: []),
        (FigureCanvasAgg, "draw", _draw),
    ]
    for owner, name, replacement in replacements:
        setattr(owner, name, replacement)
    matplotlib.rcParams.validate["text.usetex"] = lambda value: False


def adapt_animations(module: ModuleType) -> None:
    """Run an animation's frames when it is saved or shown, and write no film. `module` is `matplotlib.animation`."""
    original = module.FuncAnimation.__init__

    @functools.wraps(original)
    def create(self: Any, *args: Any, **kwargs: Any) -> None:
        original(self, *args, **kwargs)
        given = inspect.signature(original).bind(self, *args, **kwargs).arguments

        def play() -> None:
            if start := given.get("init_func"):
                start()
            frames = iter(self.new_frame_seq())
            for frame in islice(frames, MAX_FRAMES):
                given["func"](frame, *(given.get("fargs") or ()))
                recorder.look_at_all()
            if list(islice(frames, 1)):
                recorder.note_limit()

        _unplayed[self] = play

    def export(self: Any, *args: Any, **kwargs: Any) -> str:
        _unplayed.pop(self, lambda: None)()
        return ""

    module.FuncAnimation.__init__ = create
    for method in ("save", "to_jshtml", "to_html5_video"):
        setattr(module.Animation, method, export)


def _play_animations() -> None:
    while _unplayed:
        _unplayed.pop(next(iter(_unplayed)))()
