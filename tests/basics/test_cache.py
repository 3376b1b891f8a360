import errno

from aerolast.basics.cache import keep_in_cache


def test_a_full_cache_keeps_no_part_of_a_file_and_says_why(tmp_path, monkeypatch, capsys):
    def fill_the_disk(draft):
        draft.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setenv("AEROLAST_CACHE", str(tmp_path))
    keep_in_cache(tmp_path / "first.txt", lambda draft: draft.write_text("whole"))
    keep_in_cache(tmp_path / "second.txt", fill_the_disk)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"first.txt": "whole"}
    assert "cannot be written (No space left on device)" in capsys.readouterr().err
