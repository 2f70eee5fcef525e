"""What Chromium needs before the application starts."""

import os
import sys

from PySide6.QtCore import QCoreApplication, Qt


def prepare_web_engine() -> None:
    """Call before making the QApplication. It loads nothing, so the window shows quickly."""
    if QCoreApplication.instance() is None:
        QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    # A flat map draws well without a graphics card, and so survives bad drivers and remote desks.
    # It also keeps Qt from closing and reopening the window when the web view joins it.
    os.environ.setdefault("QT_QUICK_BACKEND", "software")
    wanted = ["--disable-gpu", "--disable-background-networking", "--log-level=3"]
    if sys.platform == "linux" and os.geteuid() == 0:
        wanted.append("--no-sandbox")  # Chromium refuses to start as root with it
    flags = os.environ.get("QTWEBENGINE_CHROMIUM_FLAGS", "").split()
    os.environ["QTWEBENGINE_CHROMIUM_FLAGS"] = " ".join(dict.fromkeys([*flags, *wanted]))
