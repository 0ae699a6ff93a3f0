from typing import Any

from rest_framework import generics, serializers

from instances_app.api.base import PAGING, refuse_unknown
from solvers.algorithm import Algorithm
from solvers.registry import ALGORITHMS


class ParameterSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    type = serializers.CharField(help_text="integer, number or choice.")
    default = serializers.JSONField()
    minimum = serializers.FloatField(allow_null=True)
    maximum = serializers.FloatField(allow_null=True)
    choices = serializers.ListField(child=serializers.CharField())
    help = serializers.CharField()


class AlgorithmSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    summary = serializers.CharField()
    kinds = serializers.ListField(child=serializers.CharField())
    features = serializers.SerializerMethodField(help_text="What it takes beyond a plain problem.")
    parameters = ParameterSerializer(many=True)

    def get_features(self, algorithm: Algorithm) -> list[str]:
        return sorted(feature.name.lower() for feature in algorithm.features)


class Algorithms(generics.ListAPIView[Any]):
    """Every algorithm, the problems that it solves, and its parameters."""

    serializer_class = AlgorithmSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        refuse_unknown(self.request.query_params, PAGING)
        return list(ALGORITHMS.values())
