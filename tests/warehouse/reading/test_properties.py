"""However an extract is dressed or damaged, it never gives other numbers or a traceback."""

import random
from contextlib import suppress

import pytest

from model.faults import InputError
from tests.warehouse.reading.extracts import FILES, demand
from tests.warehouse.reading.file_kinds import OTHERS, REPORTS, parts_of, zipped
from tests.warehouse.reading.fitting import verdict
from tests.warehouse.reading.habits import ASKED, PLAIN, READ
from tests.warehouse.reading.table_wardrobe import WARDROBES
from tests.warehouse.reading.wardrobe import Outfit, clean_rows
from warehouse.reading.extract import read_extract, review_extract

pytestmark = pytest.mark.slow

SEEDS = range(100, 130)  # for each table
# Other seeds, whose mixes of habits are rare and easily misread.
RARE = {
    "requirements": [27, 82],
    "carryover": [1, 16, 29, 35, 46, 71, 73, 75, 183, 189, 203],
    "staff": [15, 16, 29, 466, 782],
    "manual_schedule": [14, 344, 732],
    "manual_totals": [40, 96, 135, 223, 244, 393],
    "actual_starts": [82, 257],
}
SPLINTERS = [
    *(b"", b",", b"\n", b'"', b"<", b">", b"</", b"<td colspan=99999>", b"<![", b"&#x110000;"),
    *(b"<table>", b"  ", b"-", b"*", b"(", b"0", b"-1", b"1e99", b"99999999999", b"nan", b"\xff"),
    *(b"Total", b"FY28", b"Army", b"days", b"Cancelled", b"Students", b"2027-10-04", b"#REF!"),
]


@pytest.mark.parametrize("seed", range(2))
def test_a_dressed_extract_gives_the_same_rows_or_a_refusal(tmp_path, home, seed):
    chance, read = random.Random(seed), 0
    for _ in range(200):
        clean = clean_rows(chance)
        outfit = Outfit(clean, chance)
        review = review_extract(outfit.save(tmp_path))
        if review.loaded:
            read += 1
            assert sorted(demand(review.loaded)) == sorted(clean), outfit.table
            (account,) = review.tables
            assert account.data_rows + len(account.set_aside) == len(account.rows), outfit.table
    assert read > 140  # refusing everything would pass too


@pytest.mark.parametrize("table", WARDROBES)
def test_a_dressed_table_gives_the_same_facts_or_a_question(tmp_path, home, table):
    outfits = {seed: WARDROBES[table](seed) for seed in (*SEEDS, *RARE[table])}
    verdicts = {seed: verdict(outfit, tmp_path / str(seed)) for seed, outfit in outfits.items()}
    wrong = [f"{seed}: {outfits[seed].habits}" for seed in outfits if verdicts[seed] == "wrong"]
    assert not wrong, "\n".join(wrong)
    read = sum(verdicts[seed] == "read" for seed in SEEDS)
    assert read > len(SEEDS) / 2  # refusing everything would pass too


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at, other = (chance.randrange(len(content) + 1) for _ in range(2))
        piece = chance.choice([chance.choice(SPLINTERS), content[other : other + 30]])
        content[at : at + chance.choice([0, 1, 1, 4, 20])] = piece
    return bytes(content)


@pytest.mark.parametrize("seed", range(2))
def test_damage_gives_rows_or_a_refusal(tmp_path, home, seed):
    chance = random.Random(seed)
    samples = [
        (p.name, p.read_bytes()) for p in (*sorted(FILES.glob("*/*.*")), OTHERS / "hidden.xlsb")
    ]
    texts = [*REPORTS.values(), *(case[0] for case in (*READ.values(), *ASKED.values()))]
    samples += [("requirements.txt", t if isinstance(t, bytes) else t.encode()) for t in texts]
    for number in range(400):
        name, content = chance.choice(samples)
        (folder := tmp_path / str(number)).mkdir()
        path = folder / name
        if name.startswith(("manual", "carryover", "staff", "settings")):
            (folder / "requirements.csv").write_text(PLAIN)
        path.write_bytes(content)
        if content.startswith(b"PK") and chance.random() < 0.9:
            parts = parts_of(path)
            part = chance.choice([n for n in parts if "theme" not in n and "docProps" not in n])
            path.write_bytes(zipped(parts | {part: damaged(parts[part], chance)}))
        else:
            path.write_bytes(damaged(content, chance))
        with suppress(InputError):
            assert read_extract(folder if len(list(folder.iterdir())) > 1 else path).extract.years
