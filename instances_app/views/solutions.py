"""The pages that check and show solutions."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from instances_app import access
from instances_app.catalog.published import holder_name
from instances_app.catalog.solutions import Rejected
from instances_app.catalog.uploads import store_solution_upload
from instances_app.forms.uploads import SolutionForm
from instances_app.models import Instance, Solution
from instances_app.views.common import within_upload_rate, writer_required
from instances_app.views.routes import routes_context, standing


def solution_detail(request: HttpRequest, pk: int) -> HttpResponse:
    solution = access.get_visible(request, Solution.objects.select_related("instance", "owner"), pk)
    context = standing(solution.instance, solution) | routes_context(request, solution)
    context |= {"solution": solution, "deletable": not access.deletion_refusal(request, solution)}
    published = solution.origin == Solution.Origin.IMPORT
    context["holder"] = holder_name(solution.method) if published else solution.method
    return render(request, "solution.html", context)


@writer_required
def submit_solution(request: HttpRequest, pk: int) -> HttpResponse:
    instance = access.get_visible(request, Instance.objects.available(), pk)
    form = SolutionForm(request.POST, request.FILES) if request.method == "POST" else SolutionForm()
    violations = []
    if form.is_valid() and within_upload_rate(request, form):
        with form.showing_input_errors():
            try:
                owner = access.owner_of(request)
                solution, is_new = store_solution_upload(instance, form.cleaned_data, owner)
            except Rejected as rejection:
                violations = rejection.violations
            else:
                messages.success(request, _outcome(solution, is_new))
                return redirect(solution)
    context = {"instance": instance, "form": form, "violations": violations}
    return render(request, "solution_form.html", context)


def _outcome(solution: Solution, is_new: bool) -> str:
    if not is_new:
        return "These routes are already stored for this method."
    place = standing(solution.instance, solution)
    return (
        f"Verified: {solution}. {place['verdict']}."
        if place["matched"]
        else f"Verified: {solution}."
    )
