import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton, QWidget

from gui.map import MapView
from gui.shell.layout import DeskLayout
from gui.state.document import Document
from solver.model.day_state import DayState
from solver.storage.settings import Settings, load_settings, save_settings
from tests.gui.driving import small_day


@pytest.fixture(autouse=True)
def no_browser(monkeypatch):
    monkeypatch.setattr(MapView, "showEvent", lambda *_: None)


class Desk:
    def __init__(self, qtbot):
        self.qtbot, self.document = qtbot, Document()
        self.tables, self.charts, self.routes = QWidget(), QWidget(), QWidget()
        self.map = MapView(self.document)
        self.layout = DeskLayout(self.tables, self.map, self.charts, self.routes)
        qtbot.addWidget(self.layout, before_close_func=lambda _: self.map.shut_down())
        self.layout.resize(1366, 700)
        self.layout.show()

    def has(self, *sizes):
        """The tables' width, the charts' height and the routes' width; 0 if folded."""

        def check():
            found = self.tables.width(), self.charts.height(), self.routes.width()
            shown = (panel.isVisible() for panel in (self.tables, self.charts, self.routes))
            assert tuple(size * on for size, on in zip(found, shown, strict=True)) == sizes

        self.qtbot.waitUntil(check)

    def press_arrow(self, name):
        arrow = next(b for b in self.map.findChildren(QToolButton) if b.objectName() == name)
        QTest.mouseClick(arrow, Qt.MouseButton.LeftButton)


def test_the_map_takes_the_window_and_gives_back_the_panels_that_were_there(qtbot):
    desk = Desk(qtbot)
    desk.press_arrow("below")
    desk.has(0, 0, 400)
    desk.layout.whole_map.trigger()
    qtbot.waitUntil(lambda: desk.map.size() == desk.layout.size())
    desk.layout.whole_map.trigger()
    desk.has(0, 0, 400)


def test_sizes_and_folds_are_remembered_but_not_the_whole_window_map(qtbot):
    desk = Desk(qtbot)
    desk.has(0, 180, 400)
    desk.layout.moveSplitter(1366 - 500 - desk.layout.handleWidth(), 1)
    desk.press_arrow("below")
    desk.layout.whole_map.trigger()
    desk.layout.close()
    assert load_settings().panel_sizes.items() >= {"curves": -180, "crew": 500}.items()
    later = Desk(qtbot)
    later.has(0, 0, 500)
    later.layout.reset.trigger()
    later.has(0, 180, 400)


def test_sizes_from_a_larger_screen_leave_the_map_some_room(qtbot):
    save_settings(Settings(panel_sizes={"crew": 5000, "curves": 10**12, "gone": 3}))
    desk = Desk(qtbot)
    qtbot.waitUntil(lambda: desk.routes.width() > 1000)
    assert desk.map.width() >= 200 and desk.map.height() >= 150


def test_in_the_window_one_key_does_it_and_a_command_unfolds_the_panel_that_it_needs(qtbot, window):
    window.document.open(DayState(small_day()))
    with qtbot.waitActive(window):
        window.activateWindow()
    QTest.keyClick(window, Qt.Key.Key_F11)
    qtbot.waitUntil(lambda: window.map.width() == window.width())
    window.commands.find.trigger()
    assert window.editors.isVisible() and not window.routes.isVisible()
