"""The templates stand at the top of a checkout, and ship inside the `pdsite` package."""

from setuptools import find_namespace_packages, setup

setup(
    packages=[
        *find_namespace_packages(
            include=["pdsite*", "instances_app*", "solvers*"], exclude=["*.__pycache__"]
        ),
        "pdsite.templates",
        *(f"pdsite.templates.{folder}" for folder in find_namespace_packages("templates")),
    ],
    package_dir={"pdsite.templates": "templates"},
)
