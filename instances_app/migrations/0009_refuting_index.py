from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instances_app", "0008_fleet_bounds"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["instance", "distance", "vehicles"], name="solution_refuting"
            ),
        ),
    ]
