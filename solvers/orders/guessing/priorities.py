"""From a column of priorities to numbers from 0 to 1,000."""

from solvers.orders import roles
from solvers.orders.doubts import first_few, proposing, quote
from solvers.orders.guessing import shapes
from solvers.orders.mapping import Column, Mapping
from solvers.orders.notation.kinds import NO, YES, Kind, size_of
from solvers.orders.notation.written_times import is_blank
from solvers.orders.titles.words import word_index
from solvers.problem.validation import MAX_PRIORITY

LEVELS = ("low", "normal", "high", "urgent")
LEVEL_OF = word_index(
    low="low l niedrig basse baja baixa bassa",
    high="high h a hoch haute alta important priority",
    urgent="urgent rush express asap critical stat emergency eilig dringend urgente",
)
MOST_RANKS = 5


def rank_priorities(mapping: Mapping) -> None:
    for column in mapping.having("priority"):
        if column.kind is Kind.NUMBER and not shapes.is_flag(column):
            _of_numbers(column)
        elif column.distinct:
            levels = {value: _level(mapping, column, value) for value in column.distinct}
            order = sorted(levels, key=levels.__getitem__, reverse=True)
            column.assign("priority", f"The most urgent first: {first_few(order)}.")
            _spread(column, levels, blank=LEVELS.index("normal"))


def _of_numbers(column: Column) -> None:
    are_ranks = all(1 <= size <= MOST_RANKS for size in shapes.sizes(column))
    column.unit = column.unit or (roles.RANK if are_ranks else roles.SCORE)
    column.assign("priority")
    column.others += [f"priority:{unit}" for unit in roles.units("priority")]
    if column.unit == roles.RANK:
        levels = {value: -size for value in column.distinct if (size := size_of(value)) is not None}
        _spread(column, levels, blank=min(levels.values(), default=0))


def _spread(column: Column, levels: dict[str, float], blank: float) -> None:
    """So that one order of a level outweighs several of the next."""
    cells = {column.text(row) for row in column.source.rows}
    levels = {c: levels.get(c, blank) for c in cells if c in levels or is_blank(c)}
    steps = {level: step for step, level in enumerate(sorted(set(levels.values())))}
    for cell, level in levels.items():
        score = round(MAX_PRIORITY ** (steps[level] / (len(steps) - 1))) if steps[level] else 0
        column.meanings[cell] = str(score)


def _level(mapping: Mapping, column: Column, value: str) -> float:
    word = value.lower()
    if word in YES | NO:
        return 1 + (word in YES)
    if word in LEVEL_OF or word in ("normal", "standard", "medium"):
        return LEVELS.index(LEVEL_OF.get(word, "normal"))
    message = f"How urgent is {quote(value)} under {quote(column.title)}?"
    proposal = next((LEVEL_OF[part] for part in word.split() if part in LEVEL_OF), "normal")
    answers = proposing(proposal, {level: level.title() for level in LEVELS})
    return LEVELS.index(mapping.doubts.ask(column.question(value, message, answers)))
