from types import SimpleNamespace

import pytest

from swpp_qt.engine import checkpoints
from swpp_qt.engine.checkpoints import Checkpointer
from swpp_qt.errors import InputError
from swpp_qt.project.file import open_project, save_project
from swpp_qt.study.study import Study


@pytest.mark.parametrize("seconds_to_save", [0.01, 0.5, 4.0])
def test_saving_stays_a_small_share_however_slow_it_is(monkeypatch, seconds_to_save):
    clock, saved = [0.0], []

    def save(study, _path):
        clock[0] += seconds_to_save
        saved.append(study)

    monkeypatch.setattr(checkpoints, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    checkpoint = Checkpointer("unused.h5", save)
    for state in range(10_000):
        clock[0] += 0.15
        checkpoint(state)
    assert 10 < len(saved) < 0.04 * clock[0] / seconds_to_save
    checkpoint.flush()
    checkpoint.flush()
    assert saved[0] == 0
    assert saved[-2] < saved[-1] == 9999


def test_a_failed_save_is_kept_for_the_next_try(tmp_path):
    checkpoint = Checkpointer(tmp_path / "later" / "site.h5", save_project)
    with pytest.raises(InputError, match="cannot be written"):
        checkpoint(Study(page=1))
    checkpoint.path.parent.mkdir()
    checkpoint.flush()
    assert open_project(checkpoint.path).page == 1
