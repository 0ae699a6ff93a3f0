"""The doubt about each column whose role is not certain, and about what its text may demand."""

from solvers.orders import roles
from solvers.orders.doubts import AS_IT_IS, Doubt, quote
from solvers.orders.guessing import notes
from solvers.orders.guessing.answers import answers_for
from solvers.orders.mapping import Column, Mapping
from solvers.orders.roles import IGNORE, NOTE, ORDERS
from solvers.orders.titles.words import ENDS

EXAMPLES = 3


def question_columns(mapping: Mapping) -> None:
    """These doubts come first, since the others rest on them."""
    for column in mapping.columns:
        if not column.role or (column.role == NOTE and not column.chosen):
            column.role, column.unit = _unused_role(mapping, column), ""
    later, mapping.doubts.open = mapping.doubts.open, {}
    for column in mapping.columns:
        _question_column(mapping, column)
    mapping.doubts.open |= later
    _question_remarks(mapping)


def _question_column(mapping: Mapping, column: Column) -> None:
    instruction = notes.instruction_in(mapping, column) if column.is_text else ""
    is_unread = column.is_unused and not (column.screened or notes.says_nothing(column))
    if instruction or is_unread:
        mapping.unheeded.append("the times in " * (not column.is_unused) + quote(column.title))
    is_settled = column.chosen or (column.screened and column.is_unused)
    if is_settled or not column.source.values(column.index):
        return
    if instruction:
        _ask(mapping, column, f"The plan would not keep to {quote(instruction)}.")
    elif not (column.certain or _is_harmless(mapping, column)):
        _ask(mapping, column, "")


def _unused_role(mapping: Mapping, column: Column) -> str:
    if column.is_setting or notes.is_index(column):
        return IGNORE
    ends = {ENDS[word] for word in column.words.words if word in ENDS and len(word) > 1}
    own = len(ends) == 1 and mapping.has_both_ends and column.table == ORDERS
    return f"{ends.pop()}_{NOTE}" if own else NOTE


def _is_harmless(mapping: Mapping, column: Column) -> bool:
    """Whether it is a plain note, or a wrong guess would change a name at most."""
    if column.is_unused or not column.distinct:
        return notes.says_nothing(column) or notes.is_free_text(column)
    if column.attribute == "place":
        ends = {roles.end(c.role) for c in mapping.having(*roles.COORDINATES, table=column.table)}
        return roles.end(column.role) in ends
    is_name = column.role in ("request", "name") and not (column.why or mapping.row_per_stop)
    return is_name and not column.words.has("type")


def _ask(mapping: Mapping, column: Column, why: str) -> None:
    written = list(dict.fromkeys(column.source.values(column.index)))
    examples = ", ".join(quote(value[:40]) for value in written[:EXAMPLES])
    examples += " and more" * (len(written) > EXAMPLES)
    message = f"What is {quote(column.title)}, with {examples}? {column.why or why}".strip()
    answers = answers_for(mapping, column)
    mapping.doubts.ask(Doubt(column.key, column.table, message, answers, column.title, column.line))
    column.doubt = message * (column.key in mapping.doubts.open)


def _question_remarks(mapping: Mapping) -> None:
    """The lines around a table."""
    for kind, table in mapping.tables.items():
        for row in table.remarks:
            text = " ".join(dict.fromkeys(filter(None, row.cells)))
            if notes.instructs(text):
                message = f"The plan cannot keep to {quote(text)}. Is that all right?"
                doubt = Doubt(f"{kind}: {text:.150}", kind, message, AS_IT_IS, line=row.line)
                mapping.doubts.ask(doubt)
                mapping.unheeded.append(quote(text))
