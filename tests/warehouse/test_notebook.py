import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support import ROOT, read_csv
from warehouse import notebook as osi


@pytest.mark.slow
def test_the_documented_script_runs_without_prefect_or_a_warehouse(home, tmp_path):
    [script] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/scripts.md").read_text(), re.DOTALL)
    script = script.replace('"warehouse/', f'"{ROOT}/warehouse/')
    (tmp_path / "script.py").write_text(f"{script}import sys; assert 'prefect' not in sys.modules")
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
    assert re.findall(r"\d+\n", printed)[:3] == ["428\n", "44\n", "164\n"]
    assert read_csv(tmp_path / "capped" / "staffing.csv")[0]["instructors"] == "146"
    assert not home.exists()


@pytest.mark.slow
def test_two_plans_at_once_and_their_frames(small, tmp_path):
    scenarios = [{"synthetic": True}, {"languages": {"Greek": {"max_instructors": {1994: 0}}}}]
    with ThreadPoolExecutor() as threads:
        made_up, capped = threads.map(lambda scenario: osi.plan(small, scenario), scenarios)
    made_up.write(tmp_path / "out")
    for name in ("schedule", "staffing", "savings"):
        frame, rows = getattr(made_up, name), read_csv(tmp_path / "out" / f"{name}.csv")
        assert (list(frame), len(frame)) == (list(rows[0]), len(rows))
        assert set(frame.data) == {"synthetic"}
    assert made_up.schedule.sections.sum() == 10
    assert capped.savings.set_index("language").status["Greek"] == "no_plan"
    assert "Greek has no plan" in repr(capped)


def test_bad_input_is_refused_before_any_solve(small):
    with pytest.raises(osi.InputError, match="Did you mean 'team_size'"):
        osi.plan(small, {"team_sise": 3})
