from django.db import models, transaction
from django.urls import reverse

from instances_app.models.instance import Family
from instances_app.models.owned import Owned


class Import(Owned):
    """What one `import_data` or fetch added, so that an operator can take it out again."""

    name = models.CharField(max_length=300)
    summary = models.TextField(blank=True)
    skipped = models.JSONField(default=dict, blank=True, help_text="The files, by reason.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Import {self.pk} of {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @transaction.atomic
    def delete(self, *args: object, **kwargs: object) -> tuple[int, dict[str, int]]:
        """Its solutions and claims go with it. Instances that are public or in use stay."""
        self.solutions.all().delete()
        self.claims.all().delete()
        unused = self.instances.filter(runs=None, solutions=None, published=None)
        unused.filter(family=Family.UPLOADED).delete()
        return super().delete()
