"""Looking up a draft's addresses. Each answer is kept as it comes, so a failure loses none."""

import time
from functools import partial

from django.conf import settings
from django.db import transaction

from instances_app.catalog import drafts, positions
from instances_app.jobs import roads
from instances_app.jobs.child import Child, Send
from instances_app.jobs.claims import beat, end, give_back
from instances_app.jobs.errand import run_errand
from instances_app.jobs.outage import persist
from instances_app.jobs.wake import wake_workers
from instances_app.models import Draft, RoadFetch
from solvers.errors import InputError
from solvers.roads.geocoder import Candidate, Geocoder, GeocoderError

MAX_MINUTES = 180


def look_up(draft: Draft, then_save: bool = False, then_plan: bool = False) -> RoadFetch | None:
    """A job, if it has addresses that are not known yet.

    Without `then_save`, the job plans only if the matches have raised no question.
    """
    if not positions.locate(draft):
        return None
    return roads.queue(draft, addresses=True, then_save=then_save, then_plan=then_plan)


def execute_lookup(job: RoadFetch) -> None:
    if (draft := persist(lambda: job.draft)) is None:
        raise InputError("its upload is gone")
    addresses, done = persist(lambda: positions.locate(draft)), set()

    def keep(news: tuple[str, list[Candidate]]) -> str:
        persist(partial(positions.keep_answer, *news))
        done.add(news[0])
        return f"Looked up {len(done)} of {len(addresses)} addresses"

    child = Child(f"pdsite address lookup {job.pk}", partial(_ask, addresses))
    if run_errand(job, child, MAX_MINUTES, keep):
        persist(lambda: _conclude(job))


def _ask(addresses: list[str], send: Send) -> bool:
    geocoder = Geocoder(settings.GEOCODER_URL, settings.GEOCODER_RATE)
    time.sleep(1 / settings.GEOCODER_RATE)  # since the last question of the job before
    for done, address in enumerate(addresses):
        try:
            send((address, geocoder.candidates(address)))
        except GeocoderError as error:
            raise InputError(
                f"after {done} of {len(addresses)} addresses, {error}. Those are kept. "
                "Try the others again, or set them on the map."
            ) from error
    return True


@transaction.atomic
def _conclude(job: RoadFetch) -> None:
    """The draft is read anew, since its owner may have changed it meanwhile."""
    draft = Draft.objects.filter(fetches=job).first()
    if draft is None:
        raise InputError("its upload is gone")
    positions.locate(draft)
    draft.save(update_fields=["options"])
    if job.then_save or (job.then_plan and drafts.is_clear(draft)):
        beat(job, addresses=False, message="Waiting for a worker")
        give_back(job)
        wake_workers(1)
    else:
        end(job, RoadFetch.State.DONE, "The addresses are looked up.")
