import pytest
from django.db import IntegrityError

from instances_app.jobs.claims import claim, downloads, retry
from instances_app.jobs.fetch import start_fetch
from instances_app.models import Download


def test_only_one_download_is_active(db):
    first = start_fetch(None)
    assert claim(None, downloads) == first == start_fetch(None)
    with pytest.raises(IntegrityError):
        Download.objects.create()


def test_a_download_that_keeps_dying_fails_and_can_be_started_again(db):
    download = start_fetch(None)
    for _ in range(3):
        retry(claim(None, downloads), "the power failed")
    download.refresh_from_db()
    assert not download.active
    assert "the power failed" in download.message
    assert start_fetch(None) != download
