"""The names of the versions of a user's orders."""

import re

from instances_app.models import Day, Instance
from instances_app.models.instance import NAME_LENGTH


def split_name(name: str) -> tuple[str, int]:
    """Its stem, and its number as a version."""
    match = re.fullmatch(r"(.*) v([0-9]{1,6})", name, re.DOTALL)
    return (match[1], int(match[2])) if match else (name, 1)


def next_name(parent: Instance, name: str = "") -> str:
    """For a new version of these orders: with a number that none of their family has had."""
    stem, least = split_name(name or parent.name)
    family, found = set[int](), {parent.pk}
    while found:
        family |= found
        kin = Instance.objects.filter(parent__in=found).values_list("pk")
        elders = Instance.objects.filter(pk__in=found).exclude(parent=None).values_list("parent")
        found = {pk for (pk,) in (*kin, *elders)} - family
    names = Instance.objects.filter(pk__in=family).values_list("name", flat=True)
    days = Day.objects.filter(versions__orders__in=family).values_list("last_number", flat=True)
    last = max(least - 1, *days, *(split_name(other)[1] for other in names))
    return f"{stem[: NAME_LENGTH - 9]} v{last + 1}"
