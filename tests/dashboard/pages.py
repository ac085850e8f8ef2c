"""The dashboard's pages, run in this process with no browser."""

from streamlit.testing.v1 import AppTest

from tests.support import ROOT


def open_page(name, **query):
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60)
    if name != "savings":
        has_parts = (ROOT / "dashboard" / "screens" / name).is_dir()
        script = f"{name}/{name}_page.py" if has_parts else f"{name}.py"
        app.run().switch_page(f"screens/{script}")
    app.query_params.update({key: str(value) for key, value in query.items()})
    app.run()
    assert not app.exception
    return app


def words(app):
    return " ".join(element.proto.body for element in app.get("html"))


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))
