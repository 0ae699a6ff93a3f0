from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("admin/", admin.site.urls),
    path("api/v1/", include("instances_app.api.urls")),
    path("", include("instances_app.views.urls")),
]

handler400 = "instances_app.views.common.bad_request"
