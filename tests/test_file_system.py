import errno
import os
import subprocess
import sys
import threading
from pathlib import Path, PureWindowsPath

import pytest

from gui.launcher import with_command
from solver import file_system
from solver.file_system import (
    extended_form,
    open_to_read,
    remove_tree,
    replace_file,
    retry_if_locked,
)

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks open files")


def failing(*codes):
    left = list(codes)

    def action():
        if left:
            raise OSError(left.pop(0), "refused")
        return "done"

    return action


def test_a_held_file_is_tried_again_but_not_for_ever_and_other_faults_are_not(monkeypatch):
    monkeypatch.setattr(file_system, "_PAUSES", (0, 0))
    assert retry_if_locked(failing(errno.EACCES, errno.ENOTEMPTY)) == "done"
    with pytest.raises(PermissionError):
        retry_if_locked(failing(*[errno.EACCES] * 3))
    with pytest.raises(FileNotFoundError):
        retry_if_locked(failing(errno.ENOENT))


@pytest.mark.parametrize(
    ("path", "extended"),
    [
        ("C:/Users/Åsa/day.yaml", r"\\?\C:\Users\Åsa\day.yaml"),
        (r"\\office\days\day.yaml", r"\\?\UNC\office\days\day.yaml"),
        (r"\\?\C:\day.yaml", r"\\?\C:\day.yaml"),
    ],
)
def test_the_form_that_lifts_the_limit_on_length(path, extended):
    assert extended_form(PureWindowsPath(path)) == extended


def test_a_file_is_replaced_once_a_scanner_lets_go_of_it(tmp_path):
    old, new = tmp_path / "day.yaml", tmp_path / "draft"
    old.write_bytes(b"old")
    new.write_bytes(b"new")
    scanner = old.open("rb")
    letting_go = threading.Timer(0.1, scanner.close)
    letting_go.start()
    replace_file(new, old)
    letting_go.join()
    assert old.read_bytes() == b"new"


@on_windows
def test_a_folder_with_an_open_file_is_not_said_to_be_gone(tmp_path):
    for name in ("held", "other"):
        (tmp_path / name).touch()
    with (tmp_path / "held").open("rb"):
        assert not remove_tree(tmp_path)
        assert [path.name for path in tmp_path.iterdir()] == ["held"]
    assert remove_tree(tmp_path)


@on_windows
def test_a_sheet_is_read_while_a_spreadsheet_holds_the_right_to_replace_it(tmp_path):
    sheet = tmp_path / "orders.csv"
    sheet.write_bytes(b"name")
    held = os.open(sheet, os.O_RDWR | os.O_TEMPORARY)  # as Excel, with the right to delete
    with pytest.raises(PermissionError):
        sheet.read_bytes()
    with open_to_read(sheet) as file:
        assert file.read() == b"name"
    os.close(held)


def test_piped_output_holds_any_name_whatever_the_code_page(tmp_path):
    day = tmp_path / "day.yaml"
    day.write_text(
        "depots: [{id: hub, lat: 52.2, lon: 21}]\nvehicles: [{id: Łukasz, electric: false}]\n"
        "customers: [{id: a, lat: 52.21, lon: 21}]\n",
        encoding="utf-8",
    )
    command = [sys.executable, "-m", "gui", "solve", day, "--iterations", "1"]
    for encoding, shown in (({}, "Łukasz"), ({"PYTHONIOENCODING": "cp1252"}, r"\u0141ukasz")):
        done = subprocess.run(
            command, capture_output=True, env=os.environ | encoding, cwd=Path(__file__).parents[1]
        )
        assert done.returncode == 0 and shown in done.stdout.decode("utf-8")


def test_a_file_dropped_on_the_program_is_opened(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("day.yaml", "history"):
        Path(name).touch()
    assert with_command(["day.yaml"]) == ["open", "day.yaml"]
    for arguments in ([], ["history"], ["missing.yaml"], ["solve", "day.yaml"]):
        assert with_command(arguments) == arguments
