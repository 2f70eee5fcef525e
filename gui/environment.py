"""What must be settled before Qt starts."""

import os
import sys

from PySide6.QtCore import QCoreApplication, Qt


def prepare_qt() -> None:
    """Let the map's browser engine be loaded after the window has appeared."""
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    if sys.platform == "linux" and os.geteuid() == 0:
        # Chromium refuses to start as root with its sandbox on.
        os.environ.setdefault("QTWEBENGINE_DISABLE_SANDBOX", "1")
