"""Starts Qt, shows the window, and catches what nothing else did."""

import logging
import os
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QLocale, QSize, Qt, QTimer
from PySide6.QtWidgets import QApplication

from gui.map import prepare_web_engine
from gui.shell.desktop import Desktop
from gui.shell.main_window import MainWindow
from gui.shell.preferences import follow_preferences
from gui.shell.responsiveness import stay_responsive
from gui.shell.screenshot import take_screenshot
from gui.widgets.messages import LOG_NAME, show_exception
from gui.widgets.theme import follow_system_theme
from solver.model import VoltplanError
from solver.storage.folders import data_folder
from solver.storage.settings import load_settings

SIZE = QSize(1366, 768)


def run_window(file: str | None, *, solve: bool, screenshot: str | None) -> int:
    _check_display(needed=not screenshot)
    application = start_application()
    if screenshot:
        take_screenshot(Path(file) if file else None, Path(screenshot), solve=solve)
        return 0
    window = MainWindow()
    _catch_errors(window)
    Desktop(window).listen(application)
    _show(window)
    try:
        load_settings()
    except VoltplanError as error:  # from a newer version
        window.document.notice.emit(str(error))
    if file:
        if solve:
            window.document.opened.connect(window.plan, Qt.ConnectionType.SingleShotConnection)
        window.files.open(Path(file))
    QTimer.singleShot(0, window, window.autosave.offer_back)
    QTimer.singleShot(0, window, window.morning.firm_actions.look_over)
    status = application.exec()
    window.deleteLater()  # the web view must go before its profile does
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return status


def start_application() -> QApplication:
    prepare_web_engine()
    application = QApplication(["voltplan"])
    application.setApplicationName("Voltplan")
    application.setDesktopFileName("voltplan")
    follow_preferences(application, QLocale.system())
    follow_system_theme()
    _start_log()
    stay_responsive(application)
    return application


def _check_display(*, needed: bool) -> None:
    """Without a display Qt aborts the process, so say it first."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, names)):
        if needed:
            raise VoltplanError("there is no display for the window; `voltplan solve` needs none")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"


def _show(window: MainWindow) -> None:
    room = window.screen().availableSize()
    window.resize(SIZE.boundedTo(room))
    if room.width() <= SIZE.width() or room.height() <= SIZE.height():
        window.showMaximized()
    else:
        window.show()
    if os.environ.get("VOLTPLAN_TRACE"):
        QTimer.singleShot(0, window, lambda: _trace("window shown"))
        window.map.ready.connect(lambda: _trace_map(window))


def _trace_map(window: MainWindow) -> None:
    if window.map.is_idle():
        _trace("map drawn")
    else:
        QTimer.singleShot(10, window, lambda: _trace_map(window))


def _trace(step: str) -> None:
    print(f"voltplan: {step}", file=sys.stderr, flush=True)


def _start_log() -> None:
    log = logging.getLogger("voltplan")
    with suppress(OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        path = data_folder() / LOG_NAME
        handler = RotatingFileHandler(path, "a", 1_000_000, 1, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        log.addHandler(handler)


def _catch_errors(window: MainWindow) -> None:
    showing = False

    def catch(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal showing
        window.autosave.save_now()
        if showing:  # a fault in painting would otherwise open dialogs without end
            logging.getLogger("voltplan").error("Unexpected error", exc_info=error)
            return
        showing = True
        try:
            show_exception(window, error)
        finally:
            showing = False

    sys.excepthook = catch
