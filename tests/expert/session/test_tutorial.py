import pytest

from docs.retype import PAGES, retyped


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_transcript_is_what_the_session_prints(path):
    page = path.read_text(encoding="utf-8")
    assert "verified by simulation" in page
    assert retyped(page) == page, "run 'python docs/retype.py'"
