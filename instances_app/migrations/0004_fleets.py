from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instances_app", "0003_holders_methods_imports"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="publishedresult",
            name="claim_has_vehicles",
        ),
        migrations.RemoveIndex(
            model_name="solution",
            name="solution_rank",
        ),
        migrations.RemoveIndex(
            model_name="solution",
            name="solution_origin_rank",
        ),
        migrations.RemoveIndex(
            model_name="solution",
            name="solution_method_rank",
        ),
        migrations.AddField(
            model_name="instance",
            name="feature_names",
            field=models.JSONField(blank=True, default=list, help_text="Beyond a plain problem."),
        ),
        migrations.AddField(
            model_name="instance",
            name="objective",
            field=models.CharField(
                choices=[
                    ("vehicles", "Fewest vehicles, then distance"),
                    ("distance", "Distance only"),
                    ("cost", "Least cost"),
                ],
                default="vehicles",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="cost",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="run",
            name="warm_vehicles",
            field=models.JSONField(blank=True, help_text="One for each of those.", null=True),
        ),
        migrations.AddField(
            model_name="solution",
            name="cost",
            field=models.FloatField(default=0),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="solution",
            name="ranked_vehicles",
            field=models.PositiveIntegerField(
                default=0, help_text="Its vehicles if they count, or else 0."
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="solution",
            name="vehicle_numbers",
            field=models.JSONField(blank=True, help_text="Unless they are 1, 2, 3...", null=True),
        ),
        migrations.AlterField(
            model_name="experiment",
            name="objective",
            field=models.CharField(
                blank=True,
                choices=[
                    ("", "The instance's own"),
                    ("vehicles", "Fewest vehicles, then distance"),
                    ("distance", "Distance only"),
                    ("cost", "Least cost"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="instance",
            name="family",
            field=models.CharField(
                choices=[
                    ("li-lim", "Li & Lim"),
                    ("sartori-buriol", "Sartori & Buriol"),
                    ("ropke-cordeau", "Ropke & Cordeau"),
                    ("dial-a-ride", "Dial-a-ride"),
                    ("ships", "Ships"),
                    ("dumitrescu", "Dumitrescu"),
                    ("renaud", "Renaud"),
                    ("pdp-x", "PDP-X"),
                    ("grubhub", "Grubhub"),
                    ("generated", "Generated samples"),
                    ("uploaded", "Uploaded"),
                ],
                max_length=20,
                verbose_name="set",
            ),
        ),
        migrations.AlterField(
            model_name="publishedresult",
            name="distance",
            field=models.FloatField(help_text="Or the cost, where that ranks; or a bound's value."),
        ),
        migrations.AlterField(
            model_name="run",
            name="objective",
            field=models.CharField(
                choices=[
                    ("vehicles", "Fewest vehicles, then distance"),
                    ("distance", "Distance only"),
                    ("cost", "Least cost"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="run",
            name="trace",
            field=models.JSONField(
                blank=True,
                default=list,
                help_text="Rows of seconds, vehicles, distance, unserved requests and lower bound; under the cost objective, the cost too.",
            ),
        ),
        migrations.AlterField(
            model_name="solution",
            name="score",
            field=models.FloatField(
                help_text="Distance or cost, rounded so that noise breaks no tie."
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["instance", "ranked_vehicles", "score", "found_on", "id"],
                name="solution_rank",
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["instance", "origin", "ranked_vehicles", "score", "found_on", "id"],
                name="solution_origin_rank",
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=[
                    "origin",
                    "method",
                    "instance",
                    "ranked_vehicles",
                    "score",
                    "found_on",
                    "id",
                ],
                name="solution_method_rank",
            ),
        ),
    ]
