from docs.retype import TUTORIAL, retyped


def test_the_transcript_is_what_the_session_prints():
    page = TUTORIAL.read_text(encoding="utf-8")
    assert "verified by simulation" in page
    assert retyped(page) == page, "run 'python docs/retype.py'"
