"""The picks being edited, with their selection and undo. No window is needed."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from swpp_qt.curves.array_picks import DispersionImage, Peak, Pick, Picking
from swpp_qt.processing.arrays.ridge import picks_through

_ERROR_OFF_A_RIDGE = 0.1


class PickHistory:
    """Edits apply to the selected picks, which all belong to the image in view."""

    def __init__(self) -> None:
        self.picking: Picking | None = None
        self.picks: tuple[Pick, ...] = ()
        self.selected: set[Pick] = set()
        self.index = 0
        self.past: list[tuple[Pick, ...]] = []
        self.future: list[tuple[Pick, ...]] = []

    @property
    def image(self) -> DispersionImage:
        assert self.picking is not None
        return self.picking.images[self.index]

    @property
    def in_view(self) -> list[Pick]:
        return [pick for pick in self.picks if pick.image == self.index]

    @property
    def is_edited(self) -> bool:
        return self.picking is not None and set(self.picks) != set(self.picking.picks)

    @property
    def seed(self) -> Peak | None:
        """The peak under the selected pick, if just one is selected."""
        if len(self.selected) != 1:
            return None
        (pick,) = self.selected
        return self.image.peak_near(pick.frequency, pick.velocity)

    def start(self, picking: Picking) -> None:
        """Take new automatic picks. The user's own stay within reach of undo."""
        if self.is_edited:
            self.past.append(self.picks)
        count = len(picking.images)
        self.past = [tuple(pick for pick in old if pick.image < count) for old in self.past]
        self.picking, self.picks, self.future = picking, _ordered(picking.picks), []
        self.view(min(self.index, count - 1))

    def resume(self, picks: Iterable[Pick]) -> None:
        self.picks = _ordered(picks)

    def view(self, index: int) -> None:
        self.index, self.selected = index, set()

    def step(self, direction: int, extend: bool = False) -> None:
        """Select the next pick up or down in frequency."""
        picks = self.in_view
        if not picks:
            return
        places = [place for place, pick in enumerate(picks) if pick in self.selected]
        if direction > 0:
            place = min(max(places, default=-1) + 1, len(picks) - 1)
        else:
            place = max(min(places, default=len(picks)) - 1, 0)
        self.selected = {picks[place]} | (self.selected if extend else set())

    def add(self, frequency: float, velocity: float, mode: int) -> None:
        """Add a pick, on the crest of the ridge if it is on one."""
        image = self.image
        frequency = float(image.frequency[image.column_at(frequency)])
        velocity = float(np.clip(velocity, image.velocity[0], image.velocity[-1]))
        peak = image.peak_near(frequency, velocity)
        if peak is not None:
            velocity = peak.velocity
        error = _ERROR_OFF_A_RIDGE if peak is None else peak.error
        new = Pick(
            frequency, velocity, error, self.index, mode, image.resolves(frequency, velocity)
        )
        # A mode has one velocity at each frequency, so the new pick takes the place of an old one.
        place = (self.index, mode, frequency)
        kept = [pick for pick in self.picks if (pick.image, pick.mode, pick.frequency) != place]
        self._commit([*kept, new], {new})

    def move(self, factor: float, merge: bool = False) -> None:
        """Scale the velocity. With `merge`, this and the last edit are undone as one."""
        low, high = self.image.velocity[[0, -1]]

        def moved(pick: Pick) -> Pick:
            return replace(pick, velocity=float(np.clip(pick.velocity * factor, low, high)))

        depth = len(self.past)
        self._change(moved)
        if merge:
            del self.past[depth:]

    def relabel(self, mode: int) -> None:
        self._change(lambda pick: replace(pick, mode=mode))

    def switch(self) -> None:
        on = not all(pick.enabled for pick in self.selected)
        self._change(lambda pick: replace(pick, enabled=on))

    def delete(self) -> None:
        self._commit(set(self.picks) - self.selected, set())

    def follow(self) -> None:
        """Replace the picks of the selected mode by those on the ridge through `seed`."""
        if (peak := self.seed) is not None:
            mode = next(iter(self.selected)).mode
            found = set(picks_through(self.image, peak, self.index, mode))
            kept = {pick for pick in self.picks if (pick.image, pick.mode) != (self.index, mode)}
            self._commit(kept | found, found)

    def reset(self) -> None:
        if self.picking is not None:
            self._commit(self.picking.picks, set())

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _travel(self, source: list[tuple[Pick, ...]], target: list[tuple[Pick, ...]]) -> None:
        if source:
            target.append(self.picks)
            self.picks, self.selected = source.pop(), set()

    def _change(self, edit: Callable[[Pick], Pick]) -> None:
        changed = set(map(edit, self.selected))
        self._commit(set(self.picks) - self.selected | changed, changed)

    def _commit(self, picks: Iterable[Pick], selected: set[Pick]) -> None:
        ordered = _ordered(picks)
        if ordered != self.picks:
            self.past.append(self.picks)
            self.picks, self.future = ordered, []
        self.selected = selected


def _ordered(picks: Iterable[Pick]) -> tuple[Pick, ...]:
    return tuple(
        sorted(picks, key=lambda pick: (pick.image, pick.mode, pick.frequency, pick.velocity))
    )
