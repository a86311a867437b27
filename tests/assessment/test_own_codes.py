"""A code that the user supplies, starting from the manual's example."""

import re
from pathlib import Path

import pytest

from swpp_qt import InputError, Settings
from swpp_qt.assessment.classes.catalogue import read_code
from swpp_qt.assessment.classes.classification import classify
from swpp_qt.assessment.settings import CodeSettings
from swpp_qt.project.file import open_project, save_project
from tests.assessment.grounds import ground
from tests.synthetic import study_of

MANUAL = (Path(__file__).parents[2] / "docs" / "own-codes.md").read_text("utf-8")
BY_VS30, BY_BEDROCK = re.findall(r"```toml\n(title = .*?)```", MANUAL, re.DOTALL)


def written(folder, text, name="annex"):
    (folder / f"{name}.toml").write_text(text, "utf-8")
    return folder / f"{name}.toml"


def test_the_manuals_examples_classify(tmp_path):
    def likeliest(text, numbers):
        settings = CodeSettings().with_code(read_code(written(tmp_path, text)))
        found = classify(ground(numbers), settings)[settings.code]
        assert found.title.endswith("(user’s table)")
        return found.likeliest

    assert [likeliest(BY_VS30, vs) for vs in (701, 700, 300, 299)] == ["R", "M", "M", "S"]
    assert likeliest(BY_VS30, [4, 400, 2000]) == "M"
    found = [likeliest(BY_BEDROCK, [depth, 200, 900]) for depth in (2, 20, 21)]
    assert found == ["R", "T", "D"]


def test_a_project_keeps_the_code_when_its_file_is_gone(tmp_path):
    code = written(tmp_path, BY_VS30)
    settings = Settings.load(written(tmp_path, '[codes]\nfiles=["annex.toml"]\ncode="annex"', "s"))
    save_project(study_of().with_settings(settings), tmp_path / "a.swpp")
    expected = read_code(code)
    code.unlink()
    assert open_project(tmp_path / "a.swpp").settings.codes.own == (expected,)


@pytest.mark.parametrize(
    ("text", "old", "new", "key"),
    [
        (BY_VS30, "depth = 30", "depht = 30", "depht"),
        (BY_VS30, "depth = 30", 'depth = "30"', "depth"),
        (BY_VS30, "depth = 30", "depth = nan", "depth"),
        (BY_VS30, "depth = 30", 'unit = "km/s"', "unit"),
        (BY_VS30, "title =", "#", "title"),
        (BY_VS30, "above = 700", "above = 200", "classes.1"),
        (BY_VS30, "above = 700", "above = -700", "classes.0.above"),
        (BY_VS30, "above = 700", "above = 700, at_least = 700", "classes.0"),
        (BY_VS30, "above = 0", "above = 100", "classes"),
        (BY_VS30, 'name = "S"', 'name = "M"', "classes"),
        (BY_VS30, 'bars = ["R"]', 'bars = ["Q"]', "soil_over_rock.bars.0"),
        (BY_VS30, 'class_f_soil = "X"', 'class_f_soil = "F"', "declared.class_f_soil"),
        (BY_VS30, "depth = 30", "depth = ", "line 3"),
        (BY_BEDROCK, "at_least = 800", "below = 800", "bedrock.velocity"),
        (BY_BEDROCK, '{ name = "D" },', "", "bedrock.cells"),
        (BY_BEDROCK, '{ name = "D" },', '{ name = "Z" },', "bedrock.cells.2.name"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_code_is_refused_with_its_key(tmp_path, text, old, new, key):
    assert old in text
    with pytest.raises(InputError, match=rf"annex\.toml: .*{re.escape(key)}"):
        read_code(written(tmp_path, text.replace(old, new)))


def test_a_bundled_code_cannot_be_replaced(tmp_path):
    with pytest.raises(InputError, match="'EC8' is taken"):
        CodeSettings().with_code(read_code(written(tmp_path, BY_VS30, "EC8")))


def test_a_check_lapses_when_the_table_changes(tmp_path):
    first = read_code(written(tmp_path, BY_VS30))
    checked = CodeSettings().with_code(first).changed(checks={"annex": "AB"})
    assert checked.with_code(first).checks == {"annex": "AB"}
    assert checked.with_code(first.changed(depth=20.0)).checks == {}
