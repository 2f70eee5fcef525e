"""What is left out of the packaged program."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from solver.model.words import LANGUAGES

# As PyInstaller lists a file: its place in the bundle, its source, its kind.
Entry = tuple[str, str, str]

UNUSED_MODULES = [
    # Qt WebEngine links to the QML libraries, but nothing calls them from Python.
    *(f"PySide6.Qt{name}" for name in ("Qml", "Quick", "QuickWidgets", "Positioning")),
    *("PySide6.QtDBus", "PySide6.QtTest"),
    *(f"pyqtgraph.{name}" for name in ("examples", "flowchart", "opengl", "jupyter")),
    # Optional imports of our dependencies, which a developer's environment may satisfy.
    *("IPython", "matplotlib", "pandas", "scipy", "tkinter", "numba"),
    *("hypothesis", "mypy", "pydantic.mypy", "pygments", "pytest", "rich"),
    *("pkg_resources", "setuptools", "readline", "numpy.f2py", "numpy.testing", "pydoc_data"),
    *("numpy.fft", "pydantic.v1"),
    # ReportLab imports Pillow, but the instructions hold no pictures.
    *("PIL._avif", "PIL._imagingcms", "PIL._imagingft", "PIL._imagingtk", "PIL._webp"),
]

# Qt's plug-ins are kept by name, so that a new Qt cannot bring new ones along.
_USED_PLUGINS = re.compile(
    r"""/plugins/(
        platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)
        | platformthemes/libqxdgdesktopportal
        | platforminputcontexts/lib(compose|ibus)
        | imageformats/(lib)?q(svg|ico|jpeg)
        | (iconengines|styles|tls|xcbglintegrations|wayland-decoration-client)/
        | wayland-shell-integration/libxdg-shell
        | wayland-graphics-integration-client/libqt-plugin-wayland-egl
    )""",
    re.VERBOSE,
)
_UNUSED_FILES = re.compile(
    rf"""^PySide6/(Qt/)?(qml/ | translations/(?!qtbase_({"|".join(LANGUAGES)})\.).*\.qm$)
    | qtwebengine_locales/(?!en-US)
    | qtwebengine_devtools_resources
    | ^osrm/bin/(?!osrm-(extract|contract))
    | ^xstatic/.*(-src\.|\.map$)
    | ^pyqtgraph/(icons/peegee|colors/maps)/
    # RapidFuzz falls back on its build for any processor, and on Python for the few headings.
    | ^rapidfuzz/(.*_(x86_64_v3|avx2)|distance/metrics_cpp)\.
    # Every Linux desktop has these, and its drivers and services expect its own copies.
    | ^lib(stdc\+\+|gcc_s|gbm|drm|fontconfig|freetype|expat|z|X11|X11-xcb|asound)\.so
    | ^lib(dbus-1|udev|glib-2\.0|gthread-2\.0|gssapi_krb5)\.so
    # And so it has what those need.
    | ^lib(systemd|gcrypt|gpg-error|cap|lz4|pcre2-8|png16|krb5(support)?|k5crypto|com_err)\.so
    | ^libkeyutils\.so
    """,
    re.VERBOSE,
)


def trim(entries: list[Entry], needs: Callable[[str], Iterable[str]]) -> list[Entry]:
    """Drop unused files, and the libraries that only they link to.

    `needs` gives the file names of the libraries that a binary links to.
    """
    binaries = [entry for entry in entries if entry[2] in ("BINARY", "EXTENSION")]
    sources = {Path(place).name: source for place, source, _ in binaries}

    def linked_from(names: Iterable[str], among: Iterable[str]) -> set[str]:
        reached = set(names)
        waiting = list(reached)
        while waiting:
            found = set(needs(sources[waiting.pop()])).intersection(among) - reached
            reached |= found
            waiting += found
        return reached

    unused = {Path(place).name for place, _, _ in binaries if is_unused(place)}
    doubtful = linked_from(unused, among=sources)
    orphans = doubtful - linked_from(sources.keys() - doubtful, among=sources.keys() - unused)
    return [
        (place, source, kind)
        for place, source, kind in entries
        if not is_unused(place)
        and Path(place).name not in orphans
        and not (kind == "SYMLINK" and is_unused(source))
    ]


def is_unused(place: str) -> bool:
    place = Path(place).as_posix()
    if place.startswith("PySide6/") and "/plugins/" in place:
        return not _USED_PLUGINS.search(place)
    return bool(_UNUSED_FILES.search(place))
