"""The user's own settings, which hold for every day. Keys are never kept here."""

import json
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from solver.model.base import Value
from solver.model.errors import InputError
from solver.model.words import shown_words
from solver.storage.atomic import write_atomically
from solver.storage.folders import data_folder

FORMAT = 1


class Settings(Value):
    iternio_url: str = "https://api.iternio.com"
    iternio_version: Literal[1, 2] = 2
    osrm_url: str = ""
    online_tiles: bool = False
    tile_url: str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    tiles_offered: bool = False
    photon: bool = False
    photon_url: str = "https://photon.komoot.io"
    maps_url: str = "https://download.geofabrik.de"  # holds index-v1.json and the extracts
    terrain_url: str = "https://s3.amazonaws.com/elevation-tiles-prod/skadi"
    # Of what drivers and customers read.
    language: str = Field(default_factory=lambda: shown_words().language)
    window_language: str = ""  # the system's if empty
    miles: bool | None = None  # as is usual in the system's country if None
    csv_separator: str = ","
    navigator: str = "google"  # the app that navigation links open
    sheet_turns: bool = False  # the drivers' sheets list every turn
    office_phone: str = ""  # where the phone pages' messages go
    sheet_signatures: bool = False
    export_folder: str = ""  # where the last export went
    panel_sizes: dict[str, int] = {}  # in pixels; negative for a panel that is folded away
    recent_days: tuple[str, ...] = ()
    column_choices: dict[str, dict[str, str]] = {}  # by a sheet's headings


def load_settings() -> Settings:
    """A value that cannot be read falls back to its default, which turns no service on."""
    settings = Settings()
    for key, value in (_stored() or {}).items():
        try:
            settings = settings.replace(**{key: value})
        except (ValidationError, TypeError):
            continue
    return settings


def saved_settings() -> Settings:
    """The defaults stand in for settings from a newer version, which the window reports once."""
    try:
        return load_settings()
    except InputError:
        return Settings()


def save_settings(settings: Settings) -> None:
    path = _path()
    path.parent.mkdir(parents=True, exist_ok=True)
    if _stored() is None and path.is_file():
        path.replace(path.with_suffix(".damaged.json"))
    content = {"format": FORMAT, **settings.model_dump(mode="json")}
    write_atomically(path, json.dumps(content, indent=2) + "\n")


def _path() -> Path:
    return data_folder() / "settings.json"


def _stored() -> dict[str, object] | None:
    try:
        content = json.loads(_path().read_bytes())
    except (OSError, ValueError, RecursionError):
        return None
    if not isinstance(content, dict):
        return None
    version = content.pop("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"these settings have format {version}, from a newer Voltplan; this one reads "
            f"format {FORMAT}",
            file=_path(),
        )
    return content
