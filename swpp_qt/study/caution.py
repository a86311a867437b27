"""A warning in two voices: the limitation that a report states, and advice to the operator."""

import re
from dataclasses import dataclass

_ADVICE = re.compile(
    r"(?:(?<=\. )(?:If [^.]*?, )?"
    r"(?:[Cc]heck|[Gg]ive|[Uu]se|[Pp]ick|[Ss]et|Record|Choose|Put|Open|Enter|Widen|Settle|Unpack) "
    r".*?(?:\.(?= |$)|$) ?)"
)


@dataclass(frozen=True)
class Caution:
    code: str
    limitation: str
    advice: str = ""

    @classmethod
    def of(cls, code: str, message: str) -> "Caution":
        """From one of the program's own texts, which may end in advice."""
        return cls(code, without_advice(message), "".join(_ADVICE.findall(message)).strip())

    @property
    def message(self) -> str:
        return f"{self.limitation} {self.advice}".strip()


def without_advice(text: str) -> str:
    """One of the program's notes, less the sentences that tell the operator what to do."""
    return _ADVICE.sub("", text).strip()
