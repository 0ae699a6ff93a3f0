from django.db.models import QuerySet
from rest_framework import mixins, serializers, viewsets

from instances_app import access
from instances_app.models import RoadFetch


class RoadFetchSerializer(serializers.ModelSerializer[RoadFetch]):
    class Meta:
        model = RoadFetch
        fields = ("id", "state", "message", "instance", "run")


class RoadFetches(mixins.RetrieveModelMixin, viewsets.GenericViewSet[RoadFetch]):
    """Your upload while its addresses or road times are fetched. At last it has an `instance`."""

    serializer_class = RoadFetchSerializer
    lookup_value_regex = r"[0-9]{1,18}"
    queryset = RoadFetch.objects.none()

    def get_queryset(self) -> QuerySet[RoadFetch]:
        return access.own(self.request, RoadFetch.objects.all())
