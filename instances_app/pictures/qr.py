"""A link as a QR code."""

import segno
from django.utils.safestring import SafeString, mark_safe


def qr_code(address: str) -> SafeString:
    code = segno.make(address, error="m", micro=False)
    options = {"omitsize": True, "svgclass": "qr", "lineclass": None, "light": "#fff"}
    return mark_safe(code.svg_inline(title="QR code of the driver's link", **options))
