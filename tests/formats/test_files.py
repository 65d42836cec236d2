import codecs

import pytest

from planning.errors import InputError
from planning.formats import files
from planning.formats.files import bundled, read_text, write_text

TEXT = "name: Zoë\nport: 上海\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_reads_text_as_editors_save_it(tmp_path, encoding, line_end):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(tmp_path / "a") == TEXT


def test_reads_big_endian_with_a_mark(tmp_path):
    (tmp_path / "a").write_bytes(codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"))
    assert read_text(tmp_path / "a") == TEXT


def test_does_not_guess_a_code_page(tmp_path):
    (tmp_path / "a").write_bytes("a: 1\nname: Zoë\n".encode("cp1252"))
    with pytest.raises(InputError, match=r"line 2: byte 0xEB .* Save it as UTF-8"):
        read_text(tmp_path / "a")
    assert read_text(tmp_path / "a", errors="replace") == "a: 1\nname: Zo\ufffd\n"


def test_says_why_a_file_cannot_be_read(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "a")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 3)
    (tmp_path / "a").write_text("four")
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(tmp_path / "a")


def test_writing_makes_folders_and_leaves_no_draft(tmp_path):
    target = tmp_path / "new" / "a"
    write_text(target, "old")
    write_text(target, TEXT)
    assert target.read_bytes() == TEXT.encode()
    assert list(target.parent.iterdir()) == [target]


def test_writing_follows_a_link(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "a")
    write_text(tmp_path / "link", TEXT)
    assert (tmp_path / "link").is_symlink()
    assert read_text(tmp_path / "a") == TEXT


def test_says_why_a_file_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_text(tmp_path, TEXT)
    (tmp_path / "a").touch()
    with pytest.raises(InputError, match="cannot make this folder"):
        write_text(tmp_path / "a" / "b", TEXT)


def test_finds_bundled_folders():
    assert (bundled("problem_templates") / "examples" / "one-vessel.yaml").is_file()
