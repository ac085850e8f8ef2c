"""Writes the checked-in warehouse of today's format, with rows in every table.

Run once for each new migration: python -m tests.warehouse.make_format_sample
"""

import gzip
import os
import tempfile
from datetime import date
from pathlib import Path

from model.solve.tradeoff import tradeoff_curve
from tests.support import TWO_LANGUAGES, plan, replan, what_if, write_extract
from warehouse.database import MIGRATIONS, back_up
from warehouse.follow_up import tradeoff_request
from warehouse.office.entries import Content, enter
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish, reopen_years
from warehouse.samples import THESIS
from warehouse.storage.restoring import restore
from warehouse.store import store_tradeoff

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"OSI_HOME": scratch, "OSI_USER": "sample"}
        plan(THESIS)
        what_if("languages: {Spanish: {max_instructors: {1995: 50}}}")
        run_id, problem = tradeoff_request("German")
        store_tradeoff(run_id, "German", tradeoff_curve(problem))
        small = write_extract(
            Path(scratch, "small"),
            TWO_LANGUAGES,
            "synthetic: true",
            carryover=[("Thai", 1, 1), ("Greek", 0, 0)],  # an unknown language, for a warning
            manual_schedule=[("Dutch", "Basic", "1993-12-06", 4)],
            manual_totals=[("Greek", 4, 1994), ("Greek", 2, 1995)],
        )
        publish(str(plan(small, "look_ahead_years: 1")), "sample", "first")
        publish(str(replan(small, date(1994, 1, 1), "demand: [{scale: 2}]")), "sample")
        (small / "actual_starts.csv").write_text(
            "language,course,start_date,sections\nGreek,Basic,1994-03-07,9\n"
        )
        replan(small, date(1994, 10, 1))  # a draft that corrects a closed year
        reopen_years()
        what_if("weeks_between_sections: 1")
        what_if("{unmet_demand: least, max_total_instructors: {1994: 206}}", base=1)
        label_run("1", "sample", name="The thesis")
        enter("A dearer year", Content(settings={"instructor_year_cost": 70_000}), "sample")
        back_up(Path(scratch, "earlier.duckdb"))
        lost = write_extract(Path(scratch, "lost"), [("Thai", "Basic", 4, 1994, 1)])
        publish(str(plan(lost)), "sample")
        restore(Path(scratch, "earlier.duckdb"))
        back_up(Path(scratch, "sample.duckdb"))
        target = Path(__file__).with_name("formats") / f"{len(MIGRATIONS)}.duckdb.gz"
        with target.open("xb") as file:  # a released format's sample is never rewritten
            file.write(gzip.compress(Path(scratch, "sample.duckdb").read_bytes(), mtime=0))
