"""Saving, closing, and getting work back after a crash."""

import errno
import logging
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog

from gui.shell import application
from gui.shell.main_window import MainWindow
from gui.state.jobs import job_board
from solver.model.day_state import DayState
from solver.storage.day_file import load_day, save_day
from solver.storage.examples import examples
from solver.storage.folders import data_folder
from solver.storage.settings import load_settings
from tests.gui.driving import ROOT, finish_jobs, open_and_plan, rounds, small_day, type_in_cell


@pytest.fixture
def next_window(window):
    other = MainWindow()
    yield other
    other.shut_down()
    other.deleteLater()


def open_file(qtbot, window, path):
    window.files.open(path)
    finish_jobs(qtbot)
    return window.document.state


def rename(window, name):
    window.document.edit_day("Rename", window.document.state.day.replace(name=name))


def test_a_saved_day_comes_back_with_its_plan(qtbot, window, tmp_path, monkeypatch):
    plan = open_and_plan(qtbot, window)
    before = rounds(window)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "1.5 å"), ""))
    assert window.isWindowModified()
    window.commands.save.trigger()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1.5 å.plan.json", "1.5 å.yaml"]
    assert not window.isWindowModified()
    window.commands.close.trigger()
    assert not window.has_day and window.start_page.recent.count() == 1
    window.start_page.recent.itemClicked.emit(window.start_page.recent.item(0))
    finish_jobs(qtbot)
    state = window.document.state
    assert (state.day, rounds(window), state.stale) == (small_day(), before, False)
    assert state.plan.cost == pytest.approx(plan.cost)


def test_a_saved_plan_is_stale_if_the_day_has_new_orders(qtbot, window, tmp_path):
    open_and_plan(qtbot, window)
    window.files.save_to(tmp_path / "day.yaml")
    orders = [*small_day().customers, {"id": "new", "lat": 55, "lon": 13}]
    save_day(small_day(customers=orders), tmp_path / "day.yaml")
    state = open_file(qtbot, window, tmp_path / "day.yaml")
    assert state.stale and len(state.day.customers) == 7


def test_a_damaged_plan_does_not_keep_its_day_from_opening(qtbot, window, tmp_path):
    save_day(small_day(), tmp_path / "day.yaml")
    (tmp_path / "day.plan.json").write_text("{")
    state = open_file(qtbot, window, tmp_path / "day.yaml")
    assert (state.day, state.plan) == (small_day(), None)
    assert "day.plan.json" in window.notices.label.text()


def test_a_bad_file_is_named_and_the_open_day_stays(qtbot, window, dialogs, tmp_path):
    window.document.open(DayState(small_day()))
    (tmp_path / "bad.yaml").write_text("format: 1\ndepots: [{id: a, lat: 99, lon: 0}]")
    assert open_file(qtbot, window, tmp_path / "bad.yaml").day == small_day()
    assert "bad.yaml" in dialogs.texts[0] and "lat" in dialogs.texts[0]


def test_saving_leaves_an_unedited_file_and_the_examples_alone(qtbot, window, tmp_path):
    example = examples()[0][1]
    assert open_file(qtbot, window, example).day.customers and window.document.path is None
    (tmp_path / "own.yaml").write_bytes(example.read_bytes())
    open_file(qtbot, window, tmp_path / "own.yaml")
    window.commands.save.trigger()
    assert (tmp_path / "own.yaml").read_bytes() == example.read_bytes()
    assert load_settings().recent_days == (str(tmp_path / "own.yaml"),)


def test_closing_asks_and_a_failed_save_keeps_the_window(
    qtbot, window, dialogs, tmp_path, monkeypatch
):
    def full_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "day.yaml"
    save_day(small_day(), path)
    open_file(qtbot, window, path)
    rename(window, "Wednesday")
    dialogs.answers = ["Cancel", "Save", "Save"]
    assert not window.close()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        assert not window.close()
    assert "the disk is full" in dialogs.texts[-1] and load_day(path).name == "Tuesday"
    assert window.close() and load_day(path).name == "Wednesday"


def test_closing_ends_a_search_and_leaves_no_autosave(qtbot, window, dialogs):
    window.document.open(DayState(small_day(search={"seconds": 900, "stop_early": False})))
    rename(window, "Wednesday")
    window.plan()
    qtbot.waitUntil(window.autosave.path.exists)
    dialogs.answers = ["Don't save"]
    assert window.close()
    assert all(job.isFinished() for job in job_board().jobs)
    assert list(window.autosave.path.parent.iterdir()) == []


def test_unsaved_work_is_offered_back_only_once_its_window_is_gone(
    qtbot, window, next_window, dialogs
):
    open_and_plan(qtbot, window)
    type_in_cell(qtbot, window.editors.show_page("Orders"), 0, "windows", "22-2")
    lost = window.document.state
    qtbot.waitUntil(window.autosave.path.exists)
    next_window.autosave.offer_back()
    assert dialogs.texts == []
    window.autosave.close(keep=True)
    dialogs.answers = ["Ask next time", "Restore"]
    next_window.autosave.offer_back()
    assert not next_window.has_day
    next_window.autosave.offer_back()
    finish_jobs(qtbot)
    state = next_window.document.state
    assert (state.day, state.plan, state.planned_day) == (lost.day, lost.plan, lost.planned_day)
    assert state.stale and next_window.isWindowModified()
    qtbot.waitUntil(lambda: not window.autosave.path.exists())
    assert next_window.autosave.path.exists()


@pytest.mark.parametrize(
    ("text", "notice", "left"),
    [("{", "damaged", "old.damaged"), ('{"format": 3}', "newer Voltplan", "old.json")],
)
def test_an_unreadable_autosave_is_reported_and_kept(window, text, notice, left):
    folder = data_folder() / "autosave"
    folder.mkdir()
    (folder / "old.json").write_text(text)
    window.autosave.offer_back()
    assert notice in window.notices.label.text()
    assert (folder / left).read_text() == text


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_logged_and_loses_nothing(qtbot, window, dialogs, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(logging.getLogger("voltplan"), "handlers", [])
    application._start_log()
    application._catch_errors(window)
    window.document.open(DayState(small_day()))
    rename(window, "Wednesday")
    QTimer.singleShot(0, lambda: 1 / 0)
    qtbot.waitUntil(lambda: bool(dialogs.texts) and window.autosave.path.exists())
    assert "ZeroDivisionError" in dialogs.texts[0]
    assert "1 / 0" in (data_folder() / "voltplan.log").read_text()
    assert "Wednesday" in window.autosave.path.read_text()
    logging.getLogger("voltplan").handlers[0].close()


CLOSE_AT_ONCE = """
import sys
from gui.shell.application import run_window
from gui.state.autosave import Autosave
Autosave.offer_back = lambda self: self.parent().close()
sys.exit(run_window(None, solve=False, screenshot=None))
"""


def test_closing_the_window_ends_the_program():
    command = [sys.executable, "-c", CLOSE_AT_ONCE]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert result.returncode == 0 and "Traceback" not in result.stderr
