"""Whether what a release stored is all still there."""

import json
from pathlib import Path

from solver import save_plan


def stored_json(name):
    return json.loads(Path(name).read_bytes())


def lost(then, now, path=""):
    """The paths of the values that are no longer there, or have changed."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [p for key in then for p in lost(then[key], now.get(key), f"{path}.{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [p for n, item in enumerate(then) for p in lost(item, now[n], f"{path}[{n}]")]
    return [] if then == now else [path]


def without_format(content):
    return {key: value for key, value in content.items() if key != "format"}


def assert_is_the_stored_plan(plan, day, name="day.plan.json"):
    save_plan(plan, day, "again.json")
    assert lost(without_format(stored_json(name)), stored_json("again.json")) == []
