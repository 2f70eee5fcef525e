"""What Chromium needs before the application starts."""

import os

from PySide6.QtCore import QCoreApplication, Qt


def prepare_web_engine() -> None:
    """Call before making the QApplication. It loads nothing, so the window shows quickly."""
    if QCoreApplication.instance() is None:
        QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    flags = os.environ.get("QTWEBENGINE_CHROMIUM_FLAGS", "").split()
    # A flat map draws well without a graphics card, and so survives bad drivers and remote desks.
    wanted = ["--disable-gpu", "--disable-background-networking", "--log-level=3"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        wanted.append("--no-sandbox")  # Chromium refuses to start as root with it
    flags += [flag for flag in wanted if flag not in flags]
    os.environ["QTWEBENGINE_CHROMIUM_FLAGS"] = " ".join(flags)
