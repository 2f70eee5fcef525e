"""The real page in the real web view, handled with the mouse and judged by its pixels."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import QBuffer, QPoint, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QPalette
from PySide6.QtWidgets import QMenu

from gui.map import MapView, PointsPreview
from gui.state.document import Document, Selection
from solver.exports.handover import Handover
from solver.exports.html_map import html_map
from solver.exports.maps.features import map_style
from solver.model import Benchmark
from solver.model.day_state import DayState
from solver.storage.settings import Settings, load_settings, save_settings
from tests.exports.sample import DAY, ON_ROADS, PLAN, broken_plan, named_everywhere

PATIENCE_MS = 60_000
BLUE, ORANGE, LAND, DARK_LAND, SEA = "#0072b2", "#d55e00", "#f5f3ed", "#262b31", "#cfe2ee"
LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


class Viewer:
    def __init__(self, qtbot, widget):
        self.qtbot, self.widget = qtbot, widget
        qtbot.addWidget(widget, before_close_func=type(widget).shut_down)
        widget.setPalette(QPalette(QColor("white")))
        widget.resize(700, 500)
        widget.show()
        self.settle()

    def settle(self):
        self.until(self.widget.is_idle)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def ask(self, script):
        with self.qtbot.waitCallback(timeout=PATIENCE_MS) as answer:
            self.widget.browser.page().runJavaScript(
                f"JSON.stringify(({script}) ?? null)", 0, answer
            )
        return json.loads(answer.args[0] or "null")

    def at(self, lat, lon):
        self.settle()
        point = self.ask(f"dayMap.map.latLngToContainerPoint([{lat}, {lon}])")
        return QPoint(round(point["x"]), round(point["y"]))

    def sees(self, colour, lat, lon):
        def colours_there():
            point, picture = self.at(lat, lon), self.widget.browser.grab().toImage()
            return {picture.pixelColor(point + QPoint(0, down)).name() for down in (-1, 0, 1)}

        self.until(lambda: colour in colours_there())

    @property
    def mouse(self):
        return self.widget.browser.focusProxy()

    def middle_of(self, selector):
        box = self.ask(f"document.querySelector('{selector}').getBoundingClientRect()")
        return QPoint(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))

    def drag(self, start, *path):
        self.qtbot.mousePress(self.mouse, LEFT, pos=start)
        for point in path:
            self.ask("window.moved = !addEventListener('mousemove', () => window.moved = 2, true)")
            self.qtbot.mouseMove(self.mouse, point)
            self.until(lambda: self.ask("window.moved") == 2)
        self.qtbot.mouseRelease(self.mouse, LEFT, pos=path[-1])

    def tip(self, lat, lon):
        self.qtbot.mouseMove(
            self.widget.windowHandle(), self.widget.browser.pos() + self.at(lat, lon)
        )
        self.until(lambda: self.ask("dayMap.tip.innerText"))
        return self.ask("dayMap.tip.innerText")


@pytest.fixture
def document():
    document = Document()
    document.open(DayState(DAY, PLAN, planned_day=DAY))
    return document


@pytest.fixture
def viewer(qtbot, document, caplog):
    yield Viewer(qtbot, MapView(document))
    assert not [record for record in caplog.get_records("call") if "Map script" in record.message]


def test_routes_have_their_vans_colours_over_land_and_sea_in_both_themes(viewer):
    viewer.sees(BLUE, 55.63, 13.425)  # halfway from the café to the charger
    viewer.sees(ORANGE, 55.77, 13.245)
    viewer.sees(LAND, 55.76, 13.45)
    viewer.ask("!dayMap.map.setView([55.6, 13.3], 8, {animate: false})")
    viewer.sees(SEA, 55.22, 13.4)
    viewer.widget.setPalette(QPalette(QColor("#202020")))
    viewer.sees(DARK_LAND, 55.76, 13.9)


def test_selection_goes_both_ways_and_a_selected_stop_can_be_dragged(viewer, document, qtbot):
    qtbot.mouseClick(viewer.mouse, LEFT, pos=viewer.at(55.84, 13.30))
    viewer.until(lambda: document.selection == Selection("van-2", "customer", "c"))

    document.select(Selection("van-1", "customer", "b"))
    start, end = viewer.at(55.63, 13.70), viewer.at(55.75, 13.60)
    with qtbot.waitSignal(viewer.widget.stop_moved, timeout=PATIENCE_MS) as moved:
        qtbot.mousePress(viewer.mouse, LEFT, pos=start)
        qtbot.mouseMove(viewer.mouse, end)
        viewer.until(lambda: viewer.ask("dayMap.dragging"))
        qtbot.mouseRelease(viewer.mouse, LEFT, pos=end)
    assert moved.args == ["b", pytest.approx(55.75, abs=0.003), pytest.approx(13.60, abs=0.003)]


def test_a_lasso_selects_the_stops_inside_it_and_ctrl_click_adds_and_takes_away(
    viewer, document, qtbot
):
    qtbot.mouseClick(viewer.mouse, LEFT, pos=viewer.middle_of(".lasso"))
    viewer.until(lambda: viewer.ask("!!document.querySelector('.aiming')"))
    # An L round the florist, the café and b. The piano lies in its box, but not in it.
    corners = (
        (55.9, 13.26),
        (55.58, 13.26),
        (55.58, 13.75),
        (55.7, 13.75),
        (55.7, 13.4),
        (55.94, 13.4),
    )
    viewer.drag(*(viewer.at(*corner) for corner in corners))
    viewer.until(lambda: document.selection.orders == ("010", "b", "c"))

    for place, orders in (
        ((55.93, 13.54), ("010", "b", "c", "far")),
        ((55.63, 13.7), ("010", "c", "far")),
    ):
        qtbot.mouseClick(viewer.mouse, LEFT, Qt.KeyboardModifier.ControlModifier, viewer.at(*place))
        viewer.until(lambda orders=orders: document.selection.orders == orders)
    viewer.settle()
    assert viewer.ask("document.querySelector('.several').innerText").startswith(
        "Orders selected: 3"
    )
    with qtbot.waitSignal(viewer.widget.stop_menu_requested, timeout=PATIENCE_MS):
        qtbot.mouseClick(viewer.mouse, RIGHT, pos=viewer.at(55.84, 13.30))
    assert len(document.selection.orders) == 3


@pytest.mark.parametrize(("theme", "edge"), [("light", "casing"), ("dark", "street")])
def test_a_street_stands_out_from_the_land_as_much_as_wcag_asks_of_graphics(theme, edge):
    def luminance(name):
        shares = QColor(map_style()[theme][name]).getRgbF()[:3]
        red, green, blue = (((share + 0.055) / 1.055) ** 2.4 for share in shares)
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue

    darker, lighter = sorted(luminance(name) + 0.05 for name in (edge, "land"))
    assert lighter / darker >= 3


def test_a_right_click_asks_for_a_stops_menu_or_offers_a_new_stop(viewer, qtbot):
    view = viewer.widget
    with qtbot.waitSignal(view.stop_menu_requested, timeout=PATIENCE_MS) as asked:
        qtbot.mouseClick(viewer.mouse, RIGHT, pos=viewer.at(55.66, 13.35))
    assert asked.args == ["010", view.browser.mapToGlobal(viewer.at(55.66, 13.35))]

    qtbot.mouseClick(viewer.mouse, RIGHT, pos=viewer.at(55.76, 13.45))
    viewer.until(lambda: view.findChild(QMenu))
    menu = view.findChild(QMenu)
    with qtbot.waitSignal(view.add_stop_requested) as added:
        next(action for action in menu.actions() if "Add a stop" in action.text()).trigger()
    menu.close()
    assert added.args == pytest.approx([55.76, 13.45], abs=0.003)


def test_a_tooltip_shows_markup_as_text(viewer, document):
    markup = "<b>bold</b><img src=x>"
    day, plan = named_everywhere(markup)
    document.open(DayState(day, plan, planned_day=day))
    assert viewer.tip(55.66, 13.35).splitlines()[:4] == [
        f"1. {markup}",
        markup,  # the address
        markup,  # the phone
        f"{markup} · 08:50–09:05 · 23%",
    ]


def test_of_many_streamed_plans_few_are_drawn_and_the_last_stays(viewer, document):
    updates = []
    viewer.widget.bridge.updated.connect(lambda _, text: updates.append(text))
    for km in range(50):
        plan = PLAN.replace(routes=[PLAN.routes[0].replace(km=km)])
        document.show(DayState(DAY, plan, planned_day=DAY))
    document.show(DayState(DAY, broken_plan(), planned_day=DAY))
    viewer.settle()
    assert len(updates) == 1
    assert viewer.ask("dayMap.warning.innerText") == "DO NOT DRIVE: this plan breaks a limit."
    marked = "dayMap.routes.marks.filter(m => m.fault || m.unserved).map(m => m.id)"
    assert viewer.ask(marked) == ["hub", "far"]

    plane = Benchmark(family="test", xy=[(0, 0)] * len(DAY.points))
    document.open(DayState(DAY.replace(benchmark=plane)))
    viewer.settle()
    assert viewer.ask("dayMap.backdrop.levels") == [] and viewer.widget.banner.isHidden()


@pytest.fixture
def tile_server():
    picture, buffer = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    picture.fill("black")
    picture.save(buffer, "PNG")
    body, requests = bytes(buffer.data().data()), []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append((self.path, self.headers["User-Agent"]))
            self.send_response(200)
            self.send_header("Content-Type", "image/png")
            self.send_header("Content-Length", str(len(body)))
            self.send_header("Cache-Control", "max-age=604800")
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", requests
        server.shutdown()


def test_tiles_are_fetched_only_after_a_yes_and_only_once(
    viewer, document, tile_server, qtbot, caplog
):
    (address, requests), view = tile_server, viewer.widget
    save_settings(Settings(tile_url=address + "/{z}/{x}/{y}.png"))
    document.open(DayState(DAY.replace(name="Wednesday")))
    viewer.ask(
        f"!Object.assign(new Image(), {{src: '{address}/x', onerror() {{ window.no = 1 }}}})"
    )
    viewer.until(lambda: viewer.ask("window.no"))
    assert view.banner.isVisible() and not requests
    caplog.clear()  # of the page's complaint that it was stopped

    def tiles_are_in():
        return viewer.ask("dayMap.tiles && !dayMap.tiles.isLoading()") and view.is_idle()

    qtbot.mouseClick(view.banner.yes, LEFT)
    viewer.sees("#000000", 55.76, 13.45)
    viewer.until(tiles_are_in)
    assert view.banner.isHidden() and load_settings().online_tiles
    assert ("/10/550/320.png", True) in [
        (p, agent.startswith("Voltplan/")) for p, agent in requests
    ]
    assert "© OpenStreetMap contributors" in viewer.ask("document.body.innerText")

    fetched = len(requests)
    view.banner.answered.emit(False)
    viewer.sees(LAND, 55.76, 13.45)
    view.banner.answered.emit(True)
    viewer.sees("#000000", 55.76, 13.45)
    viewer.until(tiles_are_in)
    assert len(requests) == fetched


def test_the_preview_frames_its_points_and_leaves_out_impossible_ones(qtbot):
    preview = PointsPreview()
    preview.show_points([(59.3, 18.0, "A", True), (59.4, 18.1, "B", False), (91, 0, "C", False)])
    viewer = Viewer(qtbot, preview)
    viewer.sees("#4d5966", 59.3, 18.0)
    viewer.sees("#c8202f", 59.4, 18.1)
    assert viewer.ask("dayMap.routes.marks.length") == 2


class OneStreet:
    box = (59.30, 18.00, 59.32, 18.04)

    def streets(self, box, zoom):
        return [("motorway", "E4", [[(59.31, 18.00), (59.31, 18.04)]])]


def test_the_preview_shows_streets_and_reports_clicks(qtbot):
    preview = PointsPreview()
    preview.show_streets(OneStreet())
    viewer = Viewer(qtbot, preview)
    viewer.sees(map_style()["light"]["motorway"], 59.31, 18.005)
    with qtbot.waitSignal(preview.clicked, timeout=PATIENCE_MS) as click:
        qtbot.mouseClick(viewer.mouse, LEFT, pos=viewer.at(59.315, 18.03))
    assert click.args == pytest.approx([59.315, 18.03], abs=0.0002)

    preview.show_points([(91, 0, "A", False), (59.305, 18.01, "B", True)], fit=False)
    viewer.sees("#4d5966", 59.305, 18.01)
    with qtbot.waitSignal(preview.point_clicked, timeout=PATIENCE_MS) as click:
        qtbot.mouseClick(viewer.mouse, LEFT, pos=viewer.at(59.305, 18.01))
    assert click.args == [1]


def test_the_previews_circle_is_resized_by_its_rim_and_moved_by_its_middle(qtbot):
    preview = PointsPreview()
    preview.show_circle(60, 18, 20)
    viewer = Viewer(qtbot, preview)
    km = 1 / 55.6  # in degrees of longitude at 60 degrees north
    with qtbot.waitSignal(preview.circle_changed, timeout=PATIENCE_MS) as changed:
        viewer.drag(viewer.at(60, 18 + 20 * km), viewer.at(60, 18 + 12 * km))
    assert changed.args == [60, 18, 12]
    with qtbot.waitSignal(preview.circle_changed, timeout=PATIENCE_MS) as changed:
        viewer.drag(viewer.at(60, 18), viewer.at(60.05, 17.9))
    assert changed.args == pytest.approx([60.05, 17.9, 12], abs=0.003)


def test_the_exported_page_draws_by_itself_and_links_to_each_stop(qtbot, tmp_path):
    from PySide6.QtWebEngineWidgets import QWebEngineView

    (path := tmp_path / "map.html").write_bytes(html_map(Handover(DAY, PLAN, ON_ROADS)))

    class Page(QWebEngineView):
        browser = property(lambda self: self)

        def is_idle(self):
            return True

        def shut_down(self):
            pass

    viewer = Viewer(qtbot, Page())
    with qtbot.waitSignal(viewer.widget.loadFinished, timeout=PATIENCE_MS):
        viewer.widget.load(QUrl.fromLocalFile(path))
    viewer.sees(ORANGE, 55.795, 13.25)  # on the road, and off the straight line
    qtbot.mouseClick(viewer.mouse, LEFT, pos=viewer.at(55.66, 13.35))
    link = "document.querySelector('.leaflet-popup .card a')?.href"
    viewer.until(lambda: viewer.ask(link))
    assert viewer.ask(link).endswith("destination=55.66000%2C13.35000")
