"""An upload from its files to its instance: reading it, correcting it and storing it."""

import hashlib
import json
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from instances_app.catalog.instances import store_instance
from instances_app.catalog.names import next_name, split_name
from instances_app.catalog.text import one_line
from instances_app.catalog.uploads import content_of
from instances_app.models import Draft, Instance, OrderBook, Preference
from instances_app.models.upload import FILES
from solvers import formats
from solvers.errors import InputError
from solvers.files.text import Document
from solvers.orders.doubts import Doubt
from solvers.orders.reader import LABEL as TABLE
from solvers.orders.reader import Reading, TableError
from solvers.orders.roles import IGNORE, VEHICLES
from solvers.problem.metrics import FROM_COORDINATES
from solvers.roads.network import on_roads, points_of
from solvers.roads.osrm import Progress, RoadTable, fetch_table

DRAFT_LIFETIME = timedelta(days=1)
NOTE_LENGTH = 5000
METRICS = [(metric.value, metric.description) for metric in FROM_COORDINATES]
OPTIONS = (
    *("capacity", "vehicles", "metric", "speed", "traffic"),
    *("encoding", "roads", "hidden_rows", "strict"),
)
# These go with a table's titles.
CHOICES = ("columns", "sheets", "times", "dates", "time_zone", "answers", "leave_out")


def new_draft(fields: dict[str, Any], owner: User | None) -> Draft:
    """Unsaved, from the cleaned fields of the upload form or of its API twin."""
    update(draft := Draft(owner=owner), fields)
    return draft


def of_file(data: bytes, filename: str, options: formats.ReadOptions | None = None) -> Draft:
    """Unsaved, and without an owner."""
    given = {
        key: value
        for key, value in vars(options or formats.ReadOptions()).items()
        if _is_set(value)
    }
    files = {name: given.pop(name, None) for name in FILES}
    return Draft(content=data, filename=one_line(filename, 255), options=given, **files)


def _is_set(value: object) -> bool:
    return value not in (None, "", {}, [], ()) and value is not False


def update(draft: Draft, fields: dict[str, Any]) -> None:
    x, y = fields.get("depot_x"), fields.get("depot_y")
    if (x is None) != (y is None):
        raise InputError("give both of the depot's coordinates", field="depot_x")
    if file := fields.get("file"):
        replace_file(draft, file)
    given = {key: fields[key] for key in (*OPTIONS, *CHOICES) if key in fields}
    options = draft.options | given | {"depot": None if x is None else [x, y]}
    for name in FILES:
        if file := fields.get(name):
            setattr(draft, name, content_of(file))
        elif fields.get(f"remove_{name}"):
            setattr(draft, name, None)
    if fields.get("fleet") or fields.get("remove_fleet"):
        options.get("edits", {}).pop("vehicles", None)
    draft.options = {key: value for key, value in options.items() if _is_set(value)}
    draft.name, draft.private = fields.get("name", ""), bool(fields.get("private"))


def replace_file(draft: Draft, file: UploadedFile) -> None:
    """The edits go with the old file, but for those of vehicles that were never in it."""
    old, draft.content = bytes(draft.content), content_of(file)
    draft.filename, edits = one_line(file.name or "", 255), draft.options.pop("edits", {})
    has_sheets = any(Document(content).is_binary for content in (old, bytes(draft.content)))
    if VEHICLES in edits and (draft.fleet is not None or not has_sheets):
        draft.options["edits"] = {VEHICLES: edits[VEHICLES]}


def of_version(instance: Instance, owner: User | None, carried: bool) -> Draft:
    """Unsaved. Without its table, an instance can only be replaced by a new file."""
    book = OrderBook.objects.filter(instance=instance).first()
    if book and carried:
        draft = Draft(**book.source_fields)
        draft.options.pop("strict", None)  # the preview asks instead
    else:
        content = json.dumps(formats.problem_to_json(instance.problem)).encode()
        draft = of_file(content, f"{instance.name}.json")
    draft.owner, draft.parent = owner, instance
    draft.name, draft.private = next_name(instance), instance.private or instance.public
    return draft


def is_clear(draft: Draft) -> bool:
    """Whether it can be saved, and has no doubt that the version before did not have."""
    known = {(d["key"], d["proposal"]) for d in draft.parent.doubts} if draft.parent else set()
    try:
        return all((doubt.key, doubt.proposal) in known for doubt in read(draft).doubts)
    except InputError:
        return False


def read(draft: Draft) -> formats.InstanceFile:
    file = formats.parse_instance(bytes(draft.content), draft.filename, draft.read_options)
    return replace(file, problem=replace(file.problem, name=draft.name)) if draft.name else file


def with_roads(
    draft: Draft,
    file: formats.InstanceFile,
    known: RoadTable | None = None,
    progress: Progress = len,
) -> tuple[formats.InstanceFile, list[float] | None]:
    """If the draft asks for them; and how far each place is from its road."""
    if not draft.read_options.roads:
        return file, None
    table = fetch_table(settings.OSRM_URL, points_of(file.problem), known, progress)
    return on_roads(file, table, draft.read_options.traffic)


def reading_of(draft: Draft) -> Reading | None:
    """Its tables, whether or not they make a problem."""
    try:
        return read(draft).reading
    except InputError as error:
        return error.reading if isinstance(error, TableError) else None


def hold(draft: Draft) -> None:
    Draft.objects.filter(created_at__lt=timezone.now() - DRAFT_LIFETIME).delete()
    draft.save()


def titles_of(draft: Draft) -> str:
    """A digest of its tables' titles, as they are found without any choice."""
    unchosen = Draft(**draft.source_fields | {"options": _without_choices(draft), "fleet": None})
    reading = reading_of(unchosen)
    columns = reading.mapping.columns if reading else []
    keys = [c.key for c in columns if not (c.is_setting and c.role == IGNORE)]
    return _digest(keys) if keys else ""


def _without_choices(draft: Draft) -> dict[str, Any]:
    return {key: value for key, value in draft.options.items() if key not in CHOICES}


def recall_choices(draft: Draft) -> bool:
    """For a new file: the choices that its owner last made for the same titles, or else none."""
    draft.titles = titles_of(draft)
    fresh = draft.options = _without_choices(draft)
    if preference := Preference.objects.filter(owner=draft.owner, titles=draft.titles).first():
        draft.options = fresh | preference.options
        draft.options = draft.options if reading_of(draft) else fresh
    return draft.options != fresh


def accept(draft: Draft, shown: list[Doubt], answers: dict[str, str]) -> bool:
    """Keep the answers that agree with their proposals. False if a doubt was not shown."""
    if (reading := reading_of(draft)) is None:
        return True
    if agreed := {d.key: d.proposal for d in reading.doubts if answers.get(d.key) == d.proposal}:
        draft.options["answers"] = draft.options.get("answers", {}) | agreed
        draft.save()
        remember_choices(draft)
    seen = {(doubt.key, doubt.proposal) for doubt in shown}
    return all((doubt.key, doubt.proposal) in seen for doubt in reading.doubts)


def forget_choices(draft: Draft) -> None:
    draft.options = _without_choices(draft)
    draft.save()
    remember_choices(draft)


def edit(draft: Draft, kind: str, rows: dict[int, list[str] | None]) -> None:
    """Give these lines of a table other cells, or drop them."""
    edits = draft.options.setdefault("edits", {}).setdefault(kind, {})
    edits |= {str(line): cells for line, cells in rows.items()}
    draft.save(update_fields=["options"])


@transaction.atomic
def remember_choices(draft: Draft) -> None:
    Preference.objects.filter(owner=draft.owner, titles=draft.titles).delete()
    if draft.titles and (chosen := {k: v for k, v in draft.options.items() if k in CHOICES}):
        Preference.objects.create(owner=draft.owner, titles=draft.titles, options=chosen)


@transaction.atomic
def store(
    draft: Draft, file: formats.InstanceFile, road_offsets: list[float] | None = None, **facts: Any
) -> tuple[Instance, bool]:
    """The instance, and whether it is new. A draft that was held is used up."""
    details, held = file.details, not draft._state.adding
    says_more = details and (details.adds_to_problem or (held and file.format == TABLE))
    own = draft.private or draft.parent_id or says_more
    told_apart = [draft.owner_id, draft.private, draft.parent_id, details and details.stored()]
    if held and not Draft.objects.filter(pk=draft.pk).delete()[0]:
        raise InputError("this upload has been saved already")
    facts = {"variant": _digest(told_apart) if own else ""} | facts
    facts |= {"private": draft.private, "parent": draft.parent}
    facts["doubts"] = [doubt.as_dict() for doubt in file.doubts]
    for key, notes in (("notes", file.notes), ("warnings", file.warnings)):
        facts[key] = [one_line(note, NOTE_LENGTH) for note in notes]
    problem = file.problem
    if draft.parent and draft.name and split_name(draft.name)[1] > 1:  # another may have taken it
        problem = replace(problem, name=next_name(draft.parent, draft.name))
    instance, is_new = store_instance(problem, file.format, draft.owner, **facts)
    if details and is_new:
        OrderBook.objects.create(
            instance=instance,
            stored_details=details.stored(),
            road_offsets=road_offsets,
            **draft.source_fields,
        )
    return instance, is_new


def _digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()
