"""What must hold of the public sets once they are fetched. It runs in that site's own shell."""

import csv
from itertools import pairwise

from django.db.models import Q

from instances_app.models import Instance, Solution
from instances_app.standings.history import record_history
from instances_app.standings.scores import best_known, best_solutions


def check(table_of_records):
    assert not Solution.objects.filter(Q(authors__contains="@") | Q(reference__contains="@"))
    instances = Instance.objects.all()
    best = best_known(instances, best_solutions(instances))
    lc103 = best[Instance.objects.get(name="lc103").pk]
    assert (lc103.vehicles, round(lc103.distance, 2), lc103.holder) == (9, 1035.35, "BVH")
    # Of the thesis's records, only those marked doubtful are below what has been verified.
    assert not [score for score in best.values() if "Lima" in score.source and not score.verified]

    records = [row for row in csv.DictReader(table_of_records) if row["benchmark"] == "LiLim"]
    assert len(records) == 354
    for row in records:
        instance = Instance.objects.named(row["instance"])
        history = record_history(instance)
        assert all(later.beats(earlier) for earlier, later in pairwise(history))
        for found in (best[instance.pk], history[-1]):
            assert (found.holder, found.when.text) == (row["who"], row["when"]), instance
        assert best[instance.pk].holder_name != row["who"] or row["who"] == "Shobb"
