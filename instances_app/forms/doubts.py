"""A table's doubts as questions in a form."""

import hashlib

from django import forms

from solvers.orders.doubts import Doubt

MOST_DOUBTS = 200  # on one page


def field_name(doubt: Doubt) -> str:
    """By its key, so that an answer cannot reach another question if the table has changed."""
    return f"doubt-{field_name_of(doubt.key)}"


def field_name_of(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()[:12]


def doubt_field(doubt: Doubt) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=doubt.message,
        choices=doubt.answers.items(),
        initial=doubt.proposal,
        required=False,
        widget=forms.RadioSelect({"form": "preview"}),
    )
