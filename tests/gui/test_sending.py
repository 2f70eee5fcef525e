"""Drivers fetch their sheets from the laptop, here over loopback."""

import http.client
import socket
from urllib.parse import urlsplit

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWebEngineWidgets import QWebEngineView

from gui.send import SendPage, code
from gui.state.document import Document
from solver import build_arcs, solve
from solver.analysis.replan import Changes, replan
from solver.model.day_state import DayState
from tests.analysis.days import VAN, at, day_of
from tests.gui.driving import finish_jobs


@pytest.fixture
def page(qtbot, monkeypatch):
    monkeypatch.setattr(code, "local_addresses", lambda: ["127.0.0.1"])
    orders = [
        at("e1", 9, name="Bakery", skills=["a"], address="A very long way round the back " * 4),
        at("e2", 19, name="Florist", skills=["a"], phone="070-5550101"),
        at("w1", -9, name="Kiosk", skills=["b"]),
    ]
    day = day_of(
        orders,
        [
            VAN | {"id": id_, "skills": [id_], "driver": n}
            for id_, n in (("a", "Kim"), ("b", "Alex"))
        ],
    )
    document = Document()
    document.open(DayState(day, solve(day), build_arcs(day), day))
    qtbot.addWidget(page := SendPage(document))
    page.show()
    yield page
    page.hide()


def shared(qtbot, page):
    page.share_button.click()
    finish_jobs(qtbot)
    return page.server.port, {van: urlsplit(page.server.address_of(van)).path for van in "ab"}


def get(port, path, method="GET"):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=20)
    connection.request(method, path)
    reply = connection.getresponse()
    return reply.status, reply.read()


def statuses(page):
    return [row.text(2).split()[0] for row in page.table.rows()]


def test_an_address_gives_that_drivers_files_and_nothing_else(qtbot, page):
    assert page.server is None
    port, paths = shared(qtbot, page)
    with socket.create_connection(("127.0.0.1", port)) as stalled:
        stalled.sendall(b"GET /")
        status, html = get(port, paths["a"])
        assert status == 200 and b"Bakery" in html and b"Kiosk" not in html
        assert get(port, paths["a"] + "sheet.pdf")[1].startswith(b"%PDF")
        for path in ("/", "/a/", paths["a"][:-2] + "/", paths["a"] + "..", paths["a"] + "b.pdf"):
            assert get(port, path) == (404, b"")
        assert get(port, paths["a"], "POST")[0] == 501
        qtbot.waitUntil(lambda: statuses(page) == ["Fetched", "Nothing"])
        assert page.code.link.endswith(paths["b"])
        page.hide()
        assert stalled.recv(1) == b""
    with pytest.raises(ConnectionRefusedError):
        get(port, paths["a"])


def test_after_a_replan_it_says_whose_sheet_is_old(qtbot, page):
    port, paths = shared(qtbot, page)
    assert [get(port, path)[0] for path in paths.values()] == [200, 200]
    qtbot.waitUntil(lambda: statuses(page) == ["Fetched", "Fetched"])
    state = page._document.state
    new = replan(state.day, state.plan, Changes(at="08:02", cancelled=["e2"]))
    page._document.set_plan("", new.day, new.arcs, new.plan)
    finish_jobs(qtbot)
    assert page.summary.text() == "Out of date: Kim."
    assert b"Florist" not in get(port, paths["a"])[1]
    qtbot.waitUntil(lambda: page.summary.text() == "Every driver has their sheet.")


def test_a_phone_gets_the_page_in_its_drivers_language(qtbot, page):
    page.language.setCurrentIndex(page.language.findData("sv"))
    page.language.activated.emit(1)
    page.office.setText("+46 46 555 01 00")
    page.office.editingFinished.emit()
    port, paths = shared(qtbot, page)
    assert b"Navigate" in get(port, paths["b"])[1]
    qtbot.addWidget(phone := QWebEngineView())
    phone.setFixedSize(390, 800)
    phone.show()
    with qtbot.waitSignal(phone.loadFinished, timeout=60_000):
        phone.load(QUrl(page.server.address_of("a")))
    script = """JSON.stringify([document.documentElement.lang, innerWidth, document.body.scrollWidth
        <= innerWidth, document.querySelectorAll('a[href^="sms:+46465550100?"]').length])"""
    with qtbot.waitCallback(timeout=60_000) as answer:
        phone.page().runJavaScript(script, 0, answer)
    assert answer.args == ['["sv",390,true,4]']  # late, charge, and one for each order
