"""What a release offered, every later version must offer."""

import json
from pathlib import Path

import pytest

from tests.released import interface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_a_release_is_recorded():
    assert "3db8f5b" in [path.stem for path in RELEASES]


def test_public_names_take_the_same_arguments(released):
    now = interface.signatures()
    for name, then in released["signatures"].items():
        assert name in now, f"{name} was released, and must stay"
        assert now[name][: len(then)] == then, f"{name} changed its arguments"
        for added in now[name][len(then) :]:
            assert len(added) == 3, f"the new argument {added[0]} of {name} needs a default"


def test_commands_take_the_same_flags(released):
    now = interface.commands()
    for command, flags in released["commands"].items():
        for flag, then in flags.items():
            where = f"swpp {command} {flag}"
            assert flag in now.get(command, {}), f"{where} was released, and must stay"
            usage = now[command][flag]
            assert usage["values"] == then["values"], where
            assert usage["repeats"] >= then["repeats"], where
            assert not usage["choices"] or set(then["choices"]) <= set(usage["choices"]), where
        for flag, usage in now[command].items():
            was_required = flags.get(flag, {}).get("required", False)
            assert usage["required"] <= was_required, f"swpp {command} now demands {flag}"


def test_every_setting_and_word_is_still_accepted(released):
    assert set(released["settings"]) - set(interface.settings()) == set()


def test_the_summary_keeps_every_key(released):
    assert set(released["summary"]) - set(interface.summary()) == set()


def test_no_field_of_a_project_is_renamed_or_removed(released):
    now = interface.project_fields()
    lost = [
        f"{kind}.{name}"
        for kind, names in released["project_fields"].items()
        for name in names
        if name not in now.get(kind, ())
    ]
    assert not lost, (
        f"Saved projects hold {', '.join(lost)}, so a migration is needed: raise FORMAT_VERSION, "
        "add an entry to MIGRATIONS in swpp_qt/project/migrations.py, and test it."
    )
