import pytest

from instances_app.catalog.samples import create_samples
from instances_app.catalog.thesis import load_thesis
from instances_app.jobs.submit import submit
from instances_app.models import Instance, PublishedResult
from instances_app.standings.thesis import thesis_table

pytestmark = pytest.mark.django_db


def test_the_thesis_ships_once_with_its_doubts():
    load_thesis()
    assert PublishedResult.objects.exclude(table=None).count() == 2 * 116 + 516 + 3 * 95
    assert PublishedResult.objects.exclude(doubt="").count() == 12
    assert Instance.objects.filter(published__table__gt=0).distinct().count() == 116 + 35


def test_the_tables_add_up_to_the_thesis_totals():
    def vehicles(tables):
        return sum(thesis_table(n).totals["published:ILS-MRD:vehicles"].value for n in tables)

    assert (vehicles([1, 2, 3]), vehicles([4, 5, 6])) == (407, 620)


def test_samples_are_made_once_and_labelled():
    runs = submit(create_samples())
    samples = Instance.objects.available()
    assert [sample.get_family_display() for sample in samples] == ["Generated samples"] * 13
    assert {run.instance for run in runs} == set(samples)
    assert create_samples() == []
