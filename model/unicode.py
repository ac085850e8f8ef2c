"""Text from the system, such as arguments and file names, which need not be valid Unicode."""

import re


def valid_unicode(text: str, in_json: bool = False) -> str:
    r"""Spells out each byte that was not UTF-8 as \xNN, so that different names stay different."""
    backslash = "\\\\" if in_json else "\\"

    def spelt_out(found: re.Match[str]) -> str:
        code = ord(found[0])
        is_byte = 0xDC80 <= code <= 0xDCFF  # how Python carries one
        return backslash + (f"x{code & 0xFF:02x}" if is_byte else f"u{code:04x}")

    return text if text.isascii() else re.sub("[\ud800-\udfff]", spelt_out, text)
