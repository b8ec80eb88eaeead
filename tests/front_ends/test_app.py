"""The server of `airentry app`, without a browser: whom it answers, and what it takes."""

import http.client
import json
import socket
from urllib.parse import quote, urlsplit

import pytest

from ..support import pages


class Client:
    def __init__(self, address):
        self.address = urlsplit(address)

    def send(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.address.netloc, timeout=60)
        connection.request(method, path if path.startswith("/") else self.address.path + path, body, headers)
        response = connection.getresponse()
        return response.status, response.read(), response.headers

    def post(self, path, body=b""):
        return json.loads(self.send("POST", path, body)[1])

    def perform(self, kind, **state):
        started = self.post(f"start/{kind}", json.dumps({"view": "fit", "sample": "loam", **state}))
        while "task" in started:
            if answer := json.loads(self.send("GET", f"tasks/{started['task']}")[1]).get("answer"):
                return answer
        return started


@pytest.fixture(scope="module")
def client():
    with pages.server() as address:
        yield Client(address)


@pytest.fixture(scope="module")
def loam(client):
    return [client.post("examples/loam.csv")]


def test_it_listens_on_loopback_with_a_token_and_allows_no_foreign_content(client):
    assert (client.address.hostname, len(client.address.path) > 30) == ("127.0.0.1", True)
    status, _, headers = client.send("GET", "")
    assert (status, headers["Content-Security-Policy"].split(";")[0]) == (200, "default-src 'self'")


@pytest.mark.parametrize(("method", "path"), [("GET", ""), ("GET", "setup"), ("POST", "examples/loam.csv")])
def test_it_answers_only_its_own_page(client, method, path):
    own = client.address.netloc
    assert client.send(method, path, Origin=f"http://{own}")[0] == 200
    for headers in (
        {"Host": f"elsewhere.invalid:{client.address.port}"},
        {"Origin": "http://elsewhere.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ):
        assert client.send(method, path, **headers)[0] == 403, headers
    for start in ("/", "/wrong/", f"{client.address.path[:-2]}/", "/%C3%A9/"):
        assert client.send(method, start + path)[0] == 403, start


def test_no_request_names_a_path(client, loam, examples, tmp_path):
    spec = str(examples / "my_specs" / "weibull.yaml")
    assert client.perform("analysis", files=loam, values={"model": spec})["error"]["fields"] == ["model"]
    exported = client.perform(
        "download",
        files=loam,
        view="conductivity",
        values={"as_model": spec, "ks": "1", "ks_unit": "cm/d"},
        download="export",
    )
    assert exported["error"]["fields"] == ["as_model"]
    assert (
        "no longer in memory" in client.perform("reading", files=[{"key": str(examples / "loam.csv")}])["error"]["text"]
    )
    for method, path in (("GET", "static/..%2Froutes.py"), ("GET", "static/.."), ("POST", "examples/__init__.py")):
        assert client.send(method, path)[0] == 404

    named = client.post(f"files?name={quote(str(tmp_path / 'mine.csv'))}", b"suction (kPa),theta\n1,0.4\n")
    assert (named["name"], list(tmp_path.iterdir())) == ("mine.csv", [])


def test_an_upload_has_the_reader_s_limit(client):
    status, body, _ = client.send("POST", "files?name=big.csv", **{"Content-Length": "500000001"})
    assert (status, json.loads(body)["error"]["text"]) == (400, "the file is larger than the limit of 500 MB")


@pytest.mark.parametrize("body", [b"", b"[]", b'{"files": 3}', b'{"files": [], "omitted": [["a", 1]]}', b"\xff"])
def test_a_request_that_the_page_would_not_make_is_refused(client, body):
    assert client.send("POST", "start/analysis", body)[0] == 400


def test_a_port_in_use_is_a_plain_error(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run("app", "--no-browser", "--port", taken.getsockname()[1])
    assert (outcome.status, "cannot be used" in outcome.err) == (2, True)
