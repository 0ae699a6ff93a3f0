"""What the forms share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.conf import settings
from django.forms.renderers import TemplatesSetting
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from solvers.errors import InputError


class Renderer(TemplatesSetting):
    field_template_name = "parts/field.html"


class InputForm(forms.Form):
    @contextmanager
    def showing_input_errors(self, fallback: str | None = None) -> Iterator[None]:
        """Show an InputError from the block at the field that it names, or else at `fallback`."""
        try:
            yield
        except InputError as error:
            if error.field in self.fields and error.line is None:
                self.add_error(error.field, error.message)
            else:
                self.add_error(fallback, str(error))


class LongSelect(forms.Select):
    """A select for hundreds of options, where Django's template for each one takes too long."""

    notes: dict[str, str] = {}  # for the page's script, by each option's value

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        rows = [(str(key), label) for key, label in self.choices]
        options = format_html_join(
            "",
            '<option value="{}" data-note="{}"{}>{}</option>',
            (
                (key, self.notes.get(key, ""), " selected" * (key == str(value)), label)
                for key, label in rows
            ),
        )
        return format_html('<select name="{0}" id="id_{0}" required>{1}</select>', name, options)


def time_limit_field(**options: Any) -> forms.FloatField:
    return forms.FloatField(
        label="Time limit, seconds",
        min_value=0.01,
        max_value=settings.MAX_TIME_LIMIT,
        required=False,
        **options,
    )
