from drf_spectacular.utils import extend_schema_view
from rest_framework import serializers

from instances_app.api.base import Rows
from instances_app.api.schema import list_schema
from instances_app.models import Import
from instances_app.tables.listings import imports_table


class ImportSerializer(serializers.ModelSerializer[Import]):
    class Meta:
        model = Import
        fields = ("id", "name", "summary", "skipped", "created_at")


@extend_schema_view(list=list_schema(ImportSerializer))
class Imports(Rows):
    """What each fetch or `import_data` added. Deleting one deletes its solutions and claims."""

    queryset = Import.objects.all()
    serializer_class = ImportSerializer
    as_table = staticmethod(imports_table)
