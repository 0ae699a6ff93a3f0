"""The pages that take, list and report submissions."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode

from instances_app import access
from instances_app.catalog.submissions.storing import NothingAccepted, submit_upload
from instances_app.forms.uploads import SubmissionForm
from instances_app.models import Solution, Submission
from instances_app.standings.submission import results_table, submitted_instances, tally
from instances_app.tables.listings import submissions_table
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.tables import show, show_rows
from solvers.registry import DEFAULT_ALGORITHM


def submission_list(request: HttpRequest) -> HttpResponse:
    api = f"{reverse('api:submission-list')}?"
    shown = show_rows(request, Submission.objects.counted(), submissions_table, api)
    return render(request, "submission_list.html", {"shown": shown})


@writer_required
def new_submission(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    form = SubmissionForm(request.POST, request.FILES) if posted else SubmissionForm()
    refusal = None
    if form.is_valid() and within_upload_rate(request, form):
        with form.showing_input_errors("file"):
            try:
                submission, is_new = submit_upload(form.cleaned_data, access.owner_of(request))
            except NothingAccepted as error:
                refusal = error
                raise
            if not is_new:
                messages.info(request, "These results were here already, in this submission.")
            return redirect(submission)
    return render(request, "submission_form.html", {"form": form, "refusal": refusal})


def submission_detail(request: HttpRequest, pk: int) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.counted(), pk=pk)
    results, selection = results_table(submission), _selection(submission)
    # The method's name serves, unless it has results from elsewhere too.
    others = Solution.objects.filter(origin=Solution.Origin.UPLOAD, method=submission.method)
    alone = not others.exclude(submission=submission).exists() and results.rows
    key = f"upload:{submission.method}" if alone else f"submission:{pk}"
    methods = {"method": [key, f"run:{DEFAULT_ALGORITHM}"]}
    context = {
        "submission": submission,
        "tally": tally(results),
        "results": show(request, results, reverse("api:submission-results", args=[pk])),
        "comparison": urlencode(selection | methods, doseq=True),
        "deletable": access.may_manage(request, submission),
    }
    return render(request, "submission.html", context)


def _selection(submission: Submission) -> dict[str, Any]:
    """The narrowest filters that keep all its instances."""
    rows = submitted_instances(submission).values_list("family", "size", "category")
    columns = zip(("set", "size", "class"), map(set, zip(*rows, strict=True)), strict=False)
    shared = {name: values.pop() for name, values in columns if len(values) == 1}
    return {name: value for name, value in shared.items() if value and "set" in shared}
