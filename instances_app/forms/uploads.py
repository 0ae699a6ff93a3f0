"""The forms for an instance file, a solution and a submission."""

import math
from typing import Any

from django import forms

from instances_app.catalog.solutions import NOTE_LENGTH
from instances_app.forms.base import InputForm
from instances_app.models.instance import NAME_LENGTH
from solvers.files.limits import MAX_FILE_BYTES
from solvers.orders.notation.positions import LON_LAT, parse_position


def file_field(**options: Any) -> forms.FileField:
    """The script refuses a file over the limit before the browser spends minutes sending it."""
    return forms.FileField(widget=forms.FileInput({"data-max-bytes": MAX_FILE_BYTES}), **options)


def _reference_field() -> forms.CharField:
    return forms.CharField(
        max_length=NOTE_LENGTH, required=False, help_text="A paper, a commit or a note."
    )


class SolutionForm(InputForm):
    text = forms.CharField(
        label="Paste the routes",
        required=False,
        widget=forms.Textarea({"rows": 8, "placeholder": "Route 1 : 5 3 7 8\nRoute 2 : 1 4 2 6"}),
        help_text="Stops count by position in the instance file; the depot is 0.",
    )
    file = file_field(label="Or choose a file", required=False)
    method = forms.CharField(
        max_length=NAME_LENGTH, required=False, help_text="Your solver's name in comparisons."
    )
    seconds = forms.FloatField(
        min_value=0, max_value=1e9, required=False, help_text="How long it took."
    )
    seed = forms.IntegerField(
        min_value=0, max_value=10**18, required=False, help_text="Another seed is another result."
    )
    reference = _reference_field()


class SubmissionForm(InputForm):
    file = file_field(label="Zip of solutions")
    method = forms.CharField(max_length=NAME_LENGTH, help_text="Your solver's name in comparisons.")
    seconds = forms.FloatField(
        min_value=0, max_value=1e9, required=False, help_text="For each file that states none."
    )
    reference = _reference_field()


class PointField(forms.CharField):
    """A latitude and a longitude, or a map's link."""

    def prepare_value(self, value: Any) -> Any:
        return "{}, {}".format(*value) if isinstance(value, list | tuple) else value

    def clean(self, value: Any) -> tuple[float, float] | None:
        if not (text := super().clean(value)):
            return None
        first, second, axes = parse_position(text) or (math.inf, math.inf, "")
        latitude, longitude = (second, first) if axes == LON_LAT else (first, second)
        if not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise forms.ValidationError("Give a latitude and a longitude, such as 43.731, 7.42.")
        return latitude, longitude
