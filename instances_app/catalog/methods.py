"""Who may submit under which method's name."""

import unicodedata

from django.conf import settings
from django.contrib.auth.models import User

from instances_app.catalog.text import one_line
from instances_app.models import Method, Solution
from instances_app.models.instance import NAME_LENGTH
from solvers.errors import InputError


class MethodTaken(InputError):
    def __init__(self, name: str, owner: User | None) -> None:
        whose = owner.username if owner else "this site's operator"
        super().__init__(f"{name!r} belongs to {whose}; choose another name", field="method")


def method_key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def claim_method(name: str, user: User | None) -> str:
    """The tidied name, which is the user's from now on. Call it in the transaction that stores."""
    name = one_line(name, NAME_LENGTH)
    if not name:
        raise InputError("give your solver's name", field="method")
    rows = Method.objects.select_for_update()
    method, _ = rows.get_or_create(key=method_key(name), defaults={"owner": user})
    if method.owner == user:
        return name
    if not _in_use(method):
        method.owner = user
        method.save()
    elif settings.SHARED_MODE and not (method.owner is None and user and user.is_staff):
        raise MethodTaken(name, method.owner)
    return name


def claim_default_method(name: str, user: User | None) -> str:
    """For an upload that names no method: `name`, or a variant if that is someone else's."""
    try:
        return claim_method(name, user)
    except MethodTaken:
        suffix = f" ({user})"[: NAME_LENGTH // 2]
        return claim_method(name[: NAME_LENGTH - len(suffix)] + suffix, user)


def _in_use(method: Method) -> bool:
    uploads = Solution.objects.filter(origin=Solution.Origin.UPLOAD).order_by()
    return method.key in map(method_key, uploads.values_list("method", flat=True).distinct())
