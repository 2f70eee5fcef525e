"""The user's Iternio key. It lives in the system keyring or the environment, and nowhere else."""

import os
import re

from solver.model import InputError, VoltplanError

VARIABLE = "ITERNIO_API_KEY"
_ENTRY = ("Voltplan", "iternio")


def find_key() -> str:
    """The key, or "" if there is none."""
    if key := os.environ.get(VARIABLE, "").strip():
        return key
    import keyring

    try:
        return keyring.get_password(*_ENTRY) or ""
    except Exception:  # each system's keyring has errors of its own
        return ""


def checked_key(key: str) -> str:
    key = key.strip()
    if not key:
        raise InputError(f"there is no Iternio key; enter it under Roads, or set {VARIABLE}")
    if not re.fullmatch(r"[!-~]+", key):
        raise InputError("the Iternio key holds spaces or unusual characters; copy it again")
    return key


def save_key(key: str) -> None:
    import keyring

    key = checked_key(key)
    try:
        keyring.set_password(*_ENTRY, key)
        kept = keyring.get_password(*_ENTRY) == key
    except Exception:
        kept = False
    if not kept:
        raise VoltplanError(
            f"this computer has no keyring that can hold the key; set {VARIABLE} instead"
        )


def forget_key() -> None:
    import keyring

    try:
        if keyring.get_password(*_ENTRY):
            keyring.delete_password(*_ENTRY)
    except Exception:
        raise VoltplanError("the key could not be taken out of the keyring") from None
