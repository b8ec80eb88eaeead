"""What is derived again and what is not: in an output folder, and in the user's cache."""

import shutil

import pytest

from airentry.derive import cache, fingerprint, generate

SECOND = "name: second\nformula: 1/(1 + psi/a)\nparameters: {a: {unit: kPa, above: 0}}\n"


@pytest.fixture
def derived(monkeypatch):
    """The names of the models that were derived."""
    names, compile_spec = [], generate.compile_spec
    monkeypatch.setattr(generate, "compile_spec", lambda model: names.append(model.name) or compile_spec(model))
    return names


@pytest.fixture
def regenerate(run, examples, tmp_path, derived):
    shutil.copytree(examples / "my_specs", tmp_path / "specs")

    def again(*options):
        derived.clear()
        status = run("generate", tmp_path / "specs", "--out", tmp_path / "mine", "--jobs", 1, *options).status
        return status, derived

    assert again() == (0, ["weibull"])
    return again


def test_only_a_new_or_changed_spec_is_derived(regenerate, tmp_path):
    assert regenerate() == (0, [])
    (tmp_path / "specs" / "second.yaml").write_text(SECOND)
    assert regenerate() == (0, ["second"])
    (tmp_path / "specs" / "second.yaml").write_text(SECOND.replace("psi/a", "2*psi/a"))
    assert regenerate() == (0, ["second"])
    status, names = regenerate("--check", "--fresh")
    assert (status, sorted(names)) == (0, ["second", "weibull"])


def test_edited_or_missing_output_is_not_taken_for_fresh(regenerate, tmp_path):
    for name, expected in (("weibull.py", ["weibull"]), ("_safe.py", [])):
        path = tmp_path / "mine" / name
        whole = path.read_bytes()
        path.write_bytes(whole + b"edited = 1\n")
        assert regenerate("--check") == (1, expected)
        path.unlink()
        assert regenerate() == (0, expected)
        assert path.read_bytes() == whole


def test_a_damaged_manifest_only_costs_time(regenerate, tmp_path):
    path = tmp_path / "mine" / "_manifest_numpy.txt"
    path.write_bytes(path.read_bytes().replace(b'"weibull"', b'"changed"'))
    assert regenerate("--check") == (0, ["weibull"])


def test_another_version_of_sympy_is_another_compiler(regenerate, monkeypatch):
    monkeypatch.setattr(fingerprint, "compiler", fingerprint.compiler.__wrapped__)
    assert regenerate() == (0, [])
    monkeypatch.setattr(fingerprint.metadata, "version", lambda name: "0.1")
    assert regenerate() == (0, ["weibull"])


def test_a_changed_source_or_theory_is_another_compiler(tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprint, "__file__", str(tmp_path / "fingerprint.py"))
    monkeypatch.setattr(fingerprint, "built_in_folder", lambda: tmp_path / "specs")
    digests = {fingerprint.compiler.__wrapped__()}
    for name in ("kernels/new.py", "templates/new.jinja", "specs/conductivity/new.yaml"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("new")
        digests.add(fingerprint.compiler.__wrapped__())
    assert len(digests) == 4


def test_the_cache_serves_a_model_again_unless_its_entry_is_damaged(derived, tmp_path, monkeypatch):
    monkeypatch.setenv("AIRENTRY_CACHE", str(tmp_path))
    cache.derived(SECOND, "second.yaml")
    [entry] = tmp_path.iterdir()
    whole = entry.read_bytes()
    for content, times in ((whole, 1), (whole[:-50], 2), (whole.replace(b"psi / a", b"a / psi"), 3), (b"\xff", 4)):
        entry.write_bytes(content)
        module, _ = cache.derived(SECOND, "second.yaml")
        assert (module.effective_saturation(3, 1), len(derived)) == (0.25, times)


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("AIRENTRY_CACHE", str(tmp_path / "file" / "cache"))
    assert cache.derived(SECOND, "second.yaml")[0].effective_saturation(3, 1) == 0.25
