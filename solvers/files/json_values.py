"""Taking typed values out of parsed JSON, with errors that name the field."""

import builtins
from collections.abc import Collection
from typing import Any, Self

import numpy as np

from solvers.errors import InputError
from solvers.files.keywords import suggestion
from solvers.problem.metrics import Floats
from solvers.problem.validation import MAX_MAGNITUDE


class Object:
    """A JSON object with known keys, in any letter case. Null is the same as leaving a key out."""

    def __init__(self, value: Any, path: str, keys: Collection[str]) -> None:
        self.path = path
        if not isinstance(value, dict):
            raise InputError("must be an object", field=path or None)
        self.values = {key.lower(): item for key, item in value.items() if item is not None}
        for key in value:
            if key.lower() not in keys:
                message = f"{key!r:.40} is not a known key{suggestion(key.lower(), keys)}"
                raise InputError(message, field=path or None)
        if len({key.lower() for key in value}) < len(value):
            raise InputError("a key is given twice", field=path or None)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def field(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def error(self, key: str, message: str) -> InputError:
        return InputError(message, field=self.field(key))

    def number(self, key: str, default: float | None = None) -> float:
        if key not in self and default is not None:
            return default
        value = self._typed(key, (int, float), "a number")
        if not abs(value) <= MAX_MAGNITUDE:
            raise self.error(key, f"must be a number within ±{MAX_MAGNITUDE:.0e}")
        return float(value)

    def whole(self, key: str) -> int:
        if not self.number(key).is_integer():
            raise self.error(key, "must be a whole number")
        return int(self.values[key])

    def text(self, key: str) -> str:
        return storable(self._typed(key, (str,), "text") if key in self else "")

    def flag(self, key: str) -> bool:
        return key in self and self._typed(key, (bool,), "true or false")

    def list(self, key: str) -> builtins.list[Any]:
        return self._typed(key, (list,), "a list")

    def object(self, key: str, keys: Collection[str]) -> Self:
        """An empty one if it is left out."""
        return self._inner(self.values.get(key, {}), self.field(key), keys)

    def objects(self, key: str, keys: Collection[str]) -> builtins.list[Self]:
        return [
            self._inner(v, f"{self.field(key)}[{i}]", keys) for i, v in enumerate(self.list(key))
        ]

    def objects_if_any(self, key: str, keys: Collection[str]) -> builtins.list[Self]:
        return self.objects(key, keys) if key in self else []

    def _inner(self, value: Any, path: str, keys: Collection[str]) -> Self:
        return type(self)(value, path, keys)

    def numbers(self, key: str, null: float | None = None) -> builtins.list[float]:
        """A list of numbers, empty if it is left out. `null` is what a null in it stands for."""
        given = self.list(key) if key in self else []
        for value in given:
            valid = type(value) in (int, float) and abs(value) <= MAX_MAGNITUDE
            if not valid and (value is not None or null is None):
                raise self.error(key, f"must be a list of numbers within ±{MAX_MAGNITUDE:.0e}")
        return [float(null if value is None else value) for value in given]  # type: ignore[arg-type]

    def labels(self, key: str) -> builtins.list[str]:
        """A list of texts or whole numbers, empty if it is left out."""
        given = self.list(key) if key in self else []
        if any(type(value) not in (int, str) for value in given):
            raise self.error(key, "must be a list of texts or whole numbers")
        return [storable(str(value)) for value in given]

    def identifier(self, key: str) -> int:
        """A whole number that is never computed with, and so may be as long as 64 bits."""
        if not 0 <= self._typed(key, (int,), "a whole number") < 2**64:
            raise self.error(key, "must be from 0 to 2⁶⁴ − 1")
        return int(self.values[key])

    def _typed(self, key: str, types: tuple[type, ...], expected: str) -> Any:
        if type(self.values.get(key)) not in types:
            raise self.error(key, f"must be {expected}" if key in self else "is missing")
        return self.values[key]


def storable(text: str) -> str:
    return text.encode(errors="replace").decode().replace("\0", " ")


def matrix(rows: list[Any], size: int, field: str, *, gaps: bool = False) -> Floats:
    """With `gaps`, null is allowed, and means that there is no way."""
    allowed = {int, float, type(None)} if gaps else {int, float}
    if len(rows) != size:
        raise InputError(f"must have {size} rows, not {len(rows)}", field=field)
    for index, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != size or set(map(type, row)) - allowed:
            raise InputError(f"must be a list of {size} numbers", field=f"{field}[{index}]")
    try:
        values = np.array(rows, dtype=float)
    except OverflowError as error:
        raise InputError("has a number that is too large", field=field) from error
    # NumPy reads null as NaN, which JSON's own NaN must not pass for.
    for row, column in np.argwhere(~np.isfinite(values)).tolist():
        if rows[row][column] is not None:
            raise InputError("must be a finite number", field=f"{field}[{row}][{column}]")
        values[row, column] = np.inf
    return values
