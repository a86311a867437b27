"""What a firm uses on every job, remembered from one project to the next."""

import json
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QByteArray, QSettings

from swpp_qt.errors import InputError
from swpp_qt.site.site import Site
from swpp_qt.study.settings import Settings
from swpp_qt.study.study import Study

_KEYS = {
    "codes": ("code", "own", "checks"),
    "report": ("units", "paper"),
    "site": ("firm", "engineer", "prepared_by", "checked_by"),
}
_FILES = ("logo", "template")


def new_site() -> Site:
    store = QSettings()
    try:
        settings = Settings.checked(json.loads(str(store.value("firm/settings", "{}"))))
    except (ValueError, InputError):  # Written by another version, or damaged.
        settings = Settings()
    stored = {name: store.value(f"firm/{name}") for name in _FILES}
    files: dict[str, Any] = {
        k: bytes(v.data()) for k, v in stored.items() if isinstance(v, QByteArray)
    }
    return Site.of(replace(Study().with_settings(settings), **files))


def remember(before: Study, after: Study) -> None:
    """Only what the user has just changed: opening another firm's project changes nothing."""
    store = QSettings()
    for name in _FILES:
        if getattr(before, name) != getattr(after, name):
            store.setValue(f"firm/{name}", QByteArray(getattr(after, name)))
    if before.settings is after.settings:
        return
    old, new = _values(before.settings), _values(after.settings)
    if changed := [(t, key) for t in _KEYS for key in _KEYS[t] if old[t][key] != new[t][key]]:
        kept = _values(new_site().settings)
        for table, key in changed:
            # A code may be one of the user's own, so those go together.
            kept[table] |= new[table] if table == "codes" else {key: new[table][key]}
        store.setValue("firm/settings", json.dumps(kept))


def _values(settings: Settings) -> dict[str, dict[str, Any]]:
    return {
        table: getattr(settings, table).model_dump(mode="json", include=set(keys))
        for table, keys in _KEYS.items()
    }
