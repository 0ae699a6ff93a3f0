import django.db.models.deletion
import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("instances_app", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("name", models.CharField(max_length=300)),
                ("summary", models.TextField(blank=True)),
                (
                    "skipped",
                    models.JSONField(blank=True, default=dict, help_text="The files, by reason."),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Method",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "key",
                    models.TextField(
                        help_text="The name, without case or lookalike forms.", unique=True
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("method", models.CharField(max_length=100)),
                ("filename", models.CharField(max_length=100)),
                (
                    "rejected",
                    models.JSONField(
                        default=list, help_text="Solution files, each with its reason."
                    ),
                ),
                (
                    "skipped",
                    models.JSONField(default=list, help_text="Other files, each with its reason."),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="solution",
            name="solution_stored_once",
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
            model_name="publishedresult",
            name="date",
            field=models.DateField(blank=True, help_text="By which it was known.", null=True),
        ),
        migrations.AddField(
            model_name="publishedresult",
            name="dated",
            field=models.BooleanField(default=False, help_text="It was set on that very day."),
        ),
        migrations.AddField(
            model_name="solution",
            name="dated",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="solution",
            name="filename",
            field=models.CharField(blank=True, help_text="Within its submission.", max_length=300),
        ),
        migrations.AddField(
            model_name="solution",
            name="score",
            field=models.FloatField(
                default=0, help_text="The distance, rounded so that noise breaks no tie."
            ),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="solution",
            name="seed",
            field=models.PositiveBigIntegerField(
                blank=True, help_text="Of an outside solver.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="instance",
            name="family",
            field=models.CharField(
                choices=[
                    ("li-lim", "Li & Lim"),
                    ("sartori-buriol", "Sartori & Buriol"),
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
            model_name="solution",
            name="found_on",
            field=models.DateField(help_text="If it is not `dated`, the day that it arrived here."),
        ),
        migrations.AddField(
            model_name="import",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="instance",
            name="imported",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="instances",
                to="instances_app.import",
            ),
        ),
        migrations.AddField(
            model_name="publishedresult",
            name="imported",
            field=models.ForeignKey(
                blank=True,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="claims",
                to="instances_app.import",
            ),
        ),
        migrations.AddField(
            model_name="solution",
            name="imported",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="solutions",
                to="instances_app.import",
            ),
        ),
        migrations.AddField(
            model_name="method",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="owner",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="solution",
            name="submission",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="solutions",
                to="instances_app.submission",
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["instance", "vehicles", "score", "found_on", "id"], name="solution_rank"
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["instance", "origin", "vehicles", "score", "found_on", "id"],
                name="solution_origin_rank",
            ),
        ),
        migrations.AddIndex(
            model_name="solution",
            index=models.Index(
                fields=["origin", "method", "instance", "vehicles", "score", "found_on", "id"],
                name="solution_method_rank",
            ),
        ),
        migrations.AddConstraint(
            model_name="solution",
            constraint=models.UniqueConstraint(
                models.F("instance"),
                models.F("digest"),
                models.F("method"),
                django.db.models.functions.comparison.Coalesce("seed", -1),
                condition=models.Q(("origin", "upload"), ("submission", None)),
                name="upload_stored_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="solution",
            constraint=models.UniqueConstraint(
                condition=models.Q(("origin", "import")),
                fields=("instance", "digest", "method", "authors", "found_on", "dated"),
                name="import_stored_once",
            ),
        ),
    ]
