"""Doubts: what could change the plan and is not certain. Each has a proposed answer."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

NAMED = 5
LONGEST_QUOTE = 120  # characters
KEEP, LEAVE = "keep", "leave"
AS_IT_IS = {KEEP: "Yes, plan it as it is"}


@dataclass(frozen=True)
class Doubt:
    key: str  # by which the user answers. It names no line, so that it holds for tomorrow's file.
    table: str
    message: str  # a question that quotes the title or the cell
    answers: Mapping[str, str]  # the words for each; the first is proposed
    column: str | None = None
    line: int | None = None

    @property
    def proposal(self) -> str:
        return next(iter(self.answers))

    def __str__(self) -> str:
        return f"{self.message} Proposed: {self.answers[self.proposal]}."

    def as_dict(self) -> dict[str, Any]:
        return vars(self) | {"proposal": self.proposal}


class Doubts:
    """Every guess is made by asking here."""

    def __init__(self, given: Mapping[str, str], asked: Iterable[Doubt] = ()) -> None:
        self.given = {normal(key): answer for key, answer in given.items()}
        self.open = {doubt.key: doubt for doubt in asked}

    def answer_to(self, key: str) -> str | None:
        return self.given.get(normal(key))

    def ask(self, doubt: Doubt) -> str:
        """The user's answer. Without one that fits, the doubt is open and its proposal holds."""
        if (answer := self.answer_to(doubt.key)) in doubt.answers:
            return str(answer)
        return self.open.setdefault(doubt.key, doubt).proposal


def normal(text: str) -> str:
    return " ".join(text.casefold().split())


def proposing(proposal: str, answers: Mapping[str, str]) -> dict[str, str]:
    return {proposal: answers[proposal], **answers}


def quote(text: str) -> str:
    return f"“{text[:LONGEST_QUOTE]}{'…' * (len(text) > LONGEST_QUOTE)}”"


def first_few(names: list[str], most: int = NAMED) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
