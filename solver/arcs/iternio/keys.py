"""The user's Iternio key. It comes from the environment or the system keyring, never a file."""

import os
import re

from solver.model import InputError, VoltplanError
from solver.model.words import tr

VARIABLE = "ITERNIO_API_KEY"
_ENTRY = ("Voltplan", "iternio")
_until_exit: list[str] = []  # a key that no keyring would take


def find_key() -> str:
    """The key, or "" if there is none."""
    if key := os.environ.get(VARIABLE, "").strip():
        return key
    if _until_exit:
        return _until_exit[0]
    import keyring  # slow to load, and most mornings need no key

    try:
        return keyring.get_password(*_ENTRY) or ""
    except Exception:  # each system's keyring has errors of its own
        return ""


def checked_key(key: str) -> str:
    key = key.strip()
    if not key:
        raise InputError(tr("there is no Iternio key; enter it under Roads, or set {}", VARIABLE))
    if not re.fullmatch(r"[!-~]+", key):
        raise InputError(tr("the Iternio key holds spaces or unusual characters; copy it again"))
    return key


def save_key(key: str) -> bool:
    """False if there is no keyring, so that the key is only held until the program ends."""
    import keyring

    key = checked_key(key)
    try:
        keyring.set_password(*_ENTRY, key)
        kept = keyring.get_password(*_ENTRY) == key
    except Exception:
        kept = False
    _until_exit[:] = [] if kept else [key]
    return kept


def forget_key() -> None:
    import keyring.errors

    _until_exit.clear()
    try:
        keyring.delete_password(*_ENTRY)
    except (keyring.errors.PasswordDeleteError, keyring.errors.NoKeyringError):
        return  # there was none
    except Exception:
        raise VoltplanError(tr("the key could not be taken out of the keyring")) from None
