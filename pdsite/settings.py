"""Settings. Those that an operator may change come from the environment: see docs/deployment.md."""

import os
from pathlib import Path

from csp.constants import NONE, SELF
from xstatic.pkg import leaflet

from instances_app.jobs.titles import hide_setproctitle
from pdsite import environment
from solvers.installation import VERSION, data_dir

hide_setproctitle()

DATA_DIR = data_dir()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

DEBUG = environment.flag("PDSITE_DEBUG")
SECRET_KEY = environment.secret_key(DATA_DIR)
DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"
USE_I18N = False

INSTALLED_APPS = [
    "pdsite",
    "instances_app",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_q",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "rest_framework.authtoken",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "instances_app.access.local_mode_middleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

FORM_RENDERER = "instances_app.forms.base.Renderer"
ROOT_URLCONF = "pdsite.urls"
WSGI_APPLICATION = "pdsite.wsgi.application"

# A wheel has the templates in this package, where APP_DIRS finds them; a checkout, beside it.
_PACKAGE = Path(__file__).parent
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [] if (_PACKAGE / "templates").is_dir() else [_PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "instances_app.views.common.site_context",
            ],
        },
    },
]

# Static files are served from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
STATICFILES_DIRS = [("leaflet", leaflet.BASE_DIR)]
WHITENOISE_USE_FINDERS = True

TILE_URL = environment.text("PDSITE_TILE_URL", "")
TILE_ATTRIBUTION = environment.text("PDSITE_TILE_ATTRIBUTION", "© OpenStreetMap contributors")

# Who may do what

_HOSTS = environment.names("PDSITE_ALLOWED_HOSTS")
SHARED_MODE = bool(_HOSTS)
ALLOWED_HOSTS = [*_HOSTS, "localhost", "127.0.0.1", "[::1]"]
QUEUED_SECONDS_PER_USER = 3600 * environment.number("PDSITE_QUEUED_HOURS_PER_USER", 168)
UPLOADS_PER_HOUR = int(environment.number("PDSITE_UPLOADS_PER_HOUR", 120))

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "registration/locked.html"
AXES_RESET_ON_SUCCESS = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", *environment.tile_origins(TILE_URL)],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
        "object-src": [NONE],
    }
}

BEHIND_TLS = environment.flag("PDSITE_BEHIND_TLS")
if BEHIND_TLS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health/$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# Runs

MAX_TIME_LIMIT = 24 * 3600
UNLIMITED_RUN_SECONDS = 3600  # a run without a time limit is stopped after this long

OVERRUN_SECONDS = 30  # a solver that goes on this long past its limit is killed
RUN_MEMORY_MB = environment.number("PDSITE_RUN_MEMORY_MB", environment.memory_mb() / 2)
STALE_SECONDS = environment.number("PDSITE_STALE_SECONDS", 20)  # of silence from a dead worker
TRUSTED_PROXY = environment.text("PDSITE_TRUSTED_PROXY", "127.0.0.1")

Q_CLUSTER = {
    "name": "pdsite",
    "orm": "default",
    "poll": 0.1,
    "queue_limit": 1,
    "timeout": 50,  # each wake-up turns this off for itself
    "retry": 60,
    "ack_failures": True,
    "save_limit": -1,
    "scheduler": False,
    "daemonize_workers": False,  # they start the solvers' processes
}

# The API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "instances_app.api.policies.Pagination",
    "DEFAULT_PARSER_CLASSES": ["instances_app.api.policies.JSONParser"],
    "DEFAULT_PERMISSION_CLASSES": ["instances_app.api.policies.ReadOrMayWrite"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "instances_app.api.errors.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "UNICODE_JSON": False,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "pdsite",
    "DESCRIPTION": "Instances, runs, verified solutions and leaderboards.",
    "VERSION": VERSION,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [
        "instances_app.api.schema.add_refusals",
        "instances_app.api.schema.add_summaries",
    ],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": f"{STATIC_URL}pdsite/icon.svg",
}

# Uploads

BENCHMARK_SOURCE = os.environ.get("PDSITE_BENCHMARK_SOURCE") or "https://github.com"
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 << 20  # a form or a JSON body; files have their own limit
FILE_UPLOAD_TEMP_DIR = DATA_DIR
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a preview has some for each column, doubt and vehicle
OSRM_URL = environment.text("PDSITE_OSRM_URL", "")
GEOCODER_URL = environment.text("PDSITE_GEOCODER_URL", "")
GEOCODER_RATE = environment.number("PDSITE_GEOCODER_RATE", 1)  # questions a second

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    # geopy's warnings quote the address.
    "loggers": {"django.request": {"level": "ERROR"}, "geopy": {"level": "CRITICAL"}},
}
