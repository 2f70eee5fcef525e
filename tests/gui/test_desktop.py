"""What the operating system asks of a running window."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFileOpenEvent

from gui.shell.desktop import Desktop
from solver import save_day
from solver.model.day_state import DayState
from solver.storage.autosaves import read_copy
from tests.gui.driving import small_day


def test_a_shutdown_finds_unsaved_work_on_disk_and_the_window_still_open(window):
    window.document.open(DayState(small_day()))
    window.document.edit_day("Rename", window.document.state.day.replace(name="Wednesday"))
    Desktop(window).keep_work()
    assert read_copy(window.autosave.path).day.name == "Wednesday"
    assert window.isVisible() and window.isWindowModified()


def test_a_day_that_finder_hands_over_is_opened(qtbot, qapp, window, tmp_path):
    path = tmp_path / "Łódź on Tuesday.yaml"
    save_day(small_day().replace(name="From Finder"), path)
    desktop = Desktop(window)
    assert not desktop.eventFilter(qapp, QEvent(QEvent.Type.ApplicationActivate))
    assert desktop.eventFilter(qapp, QFileOpenEvent(str(path)))
    qtbot.waitUntil(lambda: window.has_day)
    assert window.document.state.day.name == "From Finder"
