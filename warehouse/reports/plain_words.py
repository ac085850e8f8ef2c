"""OSI's own messages for readers who never see a settings file.

Notes and explanations are stored with their run, and name settings by the keys that a terminal's
user must type. A page or the brief gives each its label instead.
"""

import re

from model.prepare.rule_list import pin_in_words
from model.setting_info import SETTINGS, STAGE_WORDS, VALUE_WORDS

# A key that is an ordinary word, such as `goal`, reads well as it is.
_KEY = re.compile(rf"\b({'|'.join(key for key in SETTINGS if '_' in key)})\b(?! column)")
_STAGE = re.compile(r"\bosi[1-4]\b")
_RELEASED_PIN = re.compile(r"pinned starts \((\d{4}-\d\d-\d\d)\): (\d+)")
_PHRASES = {
    "set unmet_demand: least": "ask to leave out the least",
    "set goal: lasting": "plan for savings that last",
    **{
        f"{SETTINGS[key].words}: {value}": f"{SETTINGS[key].words}: {words}"
        for key, values in VALUE_WORDS.items()
        for value, words in values.items()
    },
}


def in_plain_words(message: str) -> str:
    for typed, said in _PHRASES.items():
        message = message.replace(typed, said)
    message = _RELEASED_PIN.sub(lambda pin: pin_in_words(pin[1], int(pin[2])), message)
    message = _STAGE.sub(lambda stage: STAGE_WORDS[stage[0]].lower(), message)
    return _KEY.sub(lambda key: f"'{SETTINGS[key[0]].words}'", message)
