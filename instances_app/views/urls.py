from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from instances_app.models import Day, Experiment, Import, Instance, Run, Solution, Submission
from instances_app.models.owned import Owned
from instances_app.views import (
    account,
    common,
    days,
    dispatch,
    drivers,
    experiments,
    home,
    instances,
    plans,
    preview,
    rows,
    runs,
    solutions,
    standings,
    status,
    submissions,
    uploads,
)

AFTER_DELETING: dict[type[Owned], str] = {
    Day: "days",
    Experiment: "experiments",
    Instance: "instances",
    Run: "runs",
    Solution: "leaderboard",
    Submission: "submissions",
    Import: "status",
}

urlpatterns = [
    path("", home.home, name="home"),
    path("leaderboard/", standings.leaderboard, name="leaderboard"),
    path("compare/", standings.comparison, name="comparison"),
    path("thesis/", standings.thesis, name="thesis"),
    path("thesis/<int:number>/", standings.thesis, name="thesis"),
    path("instances/", instances.instance_list, name="instances"),
    path("instances/<int:pk>/", instances.instance_detail, name="instance"),
    path("instances/<int:pk>/submit/", solutions.submit_solution, name="submit-solution"),
    path("instances/<int:pk>/revise/", uploads.revise, name="revise"),
    path("instances/<int:pk>/plan/", dispatch.plan_orders, name="plan-orders"),
    path("instances/upload/", uploads.upload, name="upload"),
    path("instances/upload/<uuid:key>/", preview.preview, name="confirm-upload"),
    path("instances/upload/<uuid:key>/<slug:kind>/new/", rows.edit_row, name="edit-row"),
    path("instances/upload/<uuid:key>/<slug:kind>/<int:line>/", rows.edit_row, name="edit-row"),
    path("instances/roads/<int:pk>/", uploads.road_fetch, name="road-fetch"),
    path("instances/template.csv", uploads.request_template, name="request-template"),
    path("instances/sample-orders.xlsx", uploads.sample_orders, name="sample-orders"),
    path("runs/", runs.run_list, name="runs"),
    path("runs/new/", runs.new_run, name="new-run"),
    path("runs/<int:pk>/", runs.run_detail, name="run"),
    path("runs/<int:pk>/cancel/", runs.cancel_run, name="cancel-run"),
    path("runs/<int:pk>/sheets/", plans.sheets, {"model": Run}, name="run-sheets"),
    path("runs/<int:pk>/roads/", plans.roads, name="plan-roads"),
    path("runs/<int:pk>/replan/", dispatch.replan, name="replan"),
    path("runs/<int:pk>/undo/", dispatch.undo, name="undo"),
    path("runs/<int:pk>/use-own/", dispatch.use_given, name="use-given"),
    path("runs/<int:pk>/orders/", dispatch.find_order, name="find-order"),
    path("runs/<int:pk>/orders/new/", dispatch.add_order, name="add-order"),
    path("runs/<int:pk>/orders/<int:key>/", dispatch.order, name="plan-order"),
    path("runs/<int:pk>/links/<int:link>/", dispatch.change_link, name="change-link"),
    path("plans/", days.day_list, name="days"),
    path("plans/new/", uploads.upload, {"template": "new_plan.html"}, name="new-plan"),
    path("plans/<int:pk>/", days.day_detail, name="day"),
    path("drive/<int:pk>/", drivers.drive, name="drive"),
    path("solutions/<int:pk>/sheets/", plans.sheets, {"model": Solution}, name="solution-sheets"),
    path("solutions/<int:pk>/", solutions.solution_detail, name="solution"),
    path("submissions/", submissions.submission_list, name="submissions"),
    path("submissions/new/", submissions.new_submission, name="new-submission"),
    path("submissions/<int:pk>/", submissions.submission_detail, name="submission"),
    path("imports/<int:pk>/", status.import_detail, name="import"),
    path("experiments/", experiments.experiment_list, name="experiments"),
    path("experiments/new/", experiments.new_experiment, name="new-experiment"),
    path("experiments/thesis/", experiments.reproduce_thesis, name="reproduce-thesis"),
    path("experiments/<int:pk>/", experiments.experiment_detail, name="experiment"),
    path("experiments/<int:pk>/cancel/", experiments.cancel_experiment, name="cancel-experiment"),
    path("status/", status.status, name="status"),
    path("status/fetch/", status.fetch, name="fetch"),
    path("health/", status.health, name="health"),
    path("account/", account.account, name="account"),
    path("account/login/", auth.LoginView.as_view(), name="login"),
    path("account/logout/", auth.LogoutView.as_view(), name="logout"),
    path(
        "account/password/",
        auth.PasswordChangeView.as_view(
            template_name="password.html", success_url=reverse_lazy("account")
        ),
        name="password",
    ),
    *(
        path(
            f"{model._meta.model_name}s/<int:pk>/delete/",
            common.delete,
            {"model": model, "then": then},
            name=f"delete-{model._meta.model_name}",
        )
        for model, then in AFTER_DELETING.items()
    ),
]
