"""A draft's positions from outside its file: its owner's own, and the geocoder's answers."""

import hashlib
from collections.abc import Iterable
from datetime import timedelta
from itertools import islice

import numpy as np
from django.conf import settings
from django.db import transaction
from django.utils import timezone

from instances_app.catalog import drafts
from instances_app.models import AddressMatch, Draft, Position
from solvers.orders.mapping import Point, Site
from solvers.roads.geocoder import Candidate, best_match

KEPT, KEPT_IF_NOT_FOUND = timedelta(days=90), timedelta(days=1)
AT_ONCE = 5000  # keys in one query


def locate(draft: Draft) -> list[str]:
    """Give it the positions that are known, without saving it. Returns what is to be looked up."""
    if not (settings.GEOCODER_URL or Position.objects.filter(owner=draft.owner).exists()):
        return []
    reading = drafts.reading_of(draft)
    sites = list(reading.mapping.sites.values()) if reading else []
    own = _own(draft, sites)
    open_sites = [s for s in sites if s.address and not (s.point or s.key in own)]
    answers = _answers({site.address for site in open_sites}) if settings.GEOCODER_URL else {}
    points = [own.get(site.key) or site.point for site in sites]
    points += [found[0][:2] for found in answers.values() if found]
    middle = tuple(np.median(known, axis=0)) if (known := list(filter(None, points))) else None
    matches = {
        site.key: best_match(answers[site.address], middle) if answers[site.address] else ()
        for site in open_sites
        if site.address in answers
    }
    if own or matches:
        draft.options["positions"] = draft.options.get("positions", {}) | matches | own
    unknown = (site.address for site in open_sites if site.address not in answers)
    return list(dict.fromkeys(unknown)) if settings.GEOCODER_URL else []


def _own(draft: Draft, sites: list[Site]) -> dict[str, Point]:
    keys = {_digest(site.key): site.key for site in sites}
    return {
        keys[row.digest]: (row.latitude, row.longitude)
        for some in _in_parts(keys)
        for row in Position.objects.filter(owner=draft.owner, digest__in=some)
    }


def _answers(addresses: set[str]) -> dict[str, list[Candidate]]:
    asked = {_digest(settings.GEOCODER_URL, address): address for address in addresses}
    return {
        asked[row.digest]: [Candidate(*found) for found in row.candidates]
        for some in _in_parts(asked)
        for row in AddressMatch.objects.filter(digest__in=some, expires_at__gt=timezone.now())
    }


def keep_answer(address: str, candidates: list[Candidate]) -> None:
    now = timezone.now()
    AddressMatch.objects.filter(expires_at__lt=now).delete()
    AddressMatch.objects.update_or_create(
        digest=_digest(settings.GEOCODER_URL, address),
        defaults={
            "candidates": candidates,
            "expires_at": now + (KEPT if candidates else KEPT_IF_NOT_FOUND),
        },
    )


@transaction.atomic
def set_position(draft: Draft, key: str, point: Point | None) -> None:
    """For this draft and its owner's later ones. None goes back to the file or the geocoder."""
    draft.options.get("positions", {}).pop(key, None)
    Position.objects.filter(owner=draft.owner, digest=_digest(key)).delete()
    if point:
        Position.objects.create(
            owner=draft.owner, digest=_digest(key), latitude=point[0], longitude=point[1]
        )


def _digest(*texts: str) -> str:
    return hashlib.sha256("\n".join(texts).encode(errors="replace")).hexdigest()


def _in_parts(keys: Iterable[str]) -> Iterable[list[str]]:
    rest = iter(keys)
    return iter(lambda: list(islice(rest, AT_ONCE)), [])
