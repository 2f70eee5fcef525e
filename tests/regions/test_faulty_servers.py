"""Servers that fail on HEAD, are half way through an update, or have a firm's certificate; and
lists of extracts whose outlines do not quite meet.
"""

import gzip
import hashlib
import shutil
import ssl
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from solver import web
from solver.model import InputError
from solver.model.job_control import JobControl
from solver.regions import file_server, world
from solver.regions.catalogue import covering, read_catalogue
from solver.regions.download import Remote, download
from solver.regions.geometry import Circle
from solver.regions.towns import find_towns
from tests.regions.map_server import index_of

CONTENT = b"\0\0\0\x0d\x0a\x09OSMHeader" + bytes(200)
LATEST, DATED = "/land-latest.osm.pbf", "/land-260101.osm.pbf"


def sum_of(content):
    return hashlib.md5(content).hexdigest().encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.calls.append(self.path)
        body = self.server.files.get(self.path, b"")
        self.send_response(302 if self.path == LATEST else 200 if body else 404)
        self.send_header("Location", DATED)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def do_HEAD(self):
        if self.server.on_head:
            self.send_error(self.server.on_head)

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(monkeypatch):
    monkeypatch.setattr(file_server, "PAUSES_SECONDS", ())
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.calls = {DATED: CONTENT}, []

        def start(context=None):
            if context:
                server.socket = context.wrap_socket(server.socket, server_side=True)
            server.url = f"http{'s' if context else ''}://127.0.0.1:{server.server_port}"
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
            return server

        yield start
        if hasattr(server, "url"):
            server.shutdown()


@pytest.mark.parametrize("status", [403, 404, 405, 503, None])
def test_a_failing_head_only_leaves_the_size_unknown(serve, status):
    server = serve()
    server.on_head = status
    assert file_server.size_of(server.url + LATEST, JobControl()) == 0
    assert download([Remote(server.url + LATEST)], JobControl())[0].read_bytes() == CONTENT


def test_a_file_that_get_cannot_find_either_is_missing(serve):
    server = serve()
    server.on_head = 403
    with pytest.raises(InputError, match="404"):
        file_server.size_of(f"{server.url}/other.osm.pbf", JobControl())


def test_the_dated_files_own_sum_counts_while_the_latest_is_stale(serve):
    server = serve()
    server.files |= {f"{LATEST}.md5": sum_of(b"yesterday"), f"{DATED}.md5": sum_of(CONTENT)}
    [file] = download([Remote(server.url + LATEST)], JobControl())
    assert file.read_bytes() == CONTENT and server.calls.count(DATED) == 1
    file.unlink()
    server.files[DATED] = CONTENT + b"spoilt"
    with pytest.raises(web.ServiceError, match="wrong check sum"):
        download([Remote(server.url + LATEST)], JobControl())


@pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("openssl"),
    reason="needs openssl, and a system whose certificates a variable can name",
)
def test_the_systems_certificates_are_trusted_and_no_others(serve, tmp_path, monkeypatch):
    cert, key = tmp_path / "firm.pem", tmp_path / "key.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=firm -addext"
    names = ["subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key]
    subprocess.run([*make.split(), *names], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(cert, key)
    url = serve(context).url + DATED
    with pytest.raises(web.ServiceError, match="no secure connection"):
        file_server.small_file(url, JobControl())
    monkeypatch.setenv("SSL_CERT_FILE", str(cert))
    assert file_server.small_file(url, JobControl()) == CONTENT
    assert web.call("the service", url, JobControl()).status == 200
    with pytest.raises(web.ServiceError, match="no secure connection"):
        file_server.small_file(url.replace("127.0.0.1", "localhost"), JobControl())


@pytest.mark.parametrize(
    ("gap", "names"), [(0.003, {"West", "East", "Abroad"}), (0.08, {"Country", "Abroad"})]
)
def test_a_seam_forces_no_country_but_a_gap_does(gap, names):
    """The circle also reaches 500 m into the land to the north, which is no seam."""
    boxes = {"West": (49, 9, 50.22, 10.1), "East": (49, 10.1 + gap, 50.22, 11)}
    boxes |= {"Country": (45, 5, 50.22, 15), "Abroad": (50.22, 5, 58, 15)}
    extracts = read_catalogue(index_of(**boxes), "http://mirror")
    assert {extract.name for extract in covering(extracts, Circle(50, 10, 25))} == names


@pytest.fixture
def extracts(data):
    content = gzip.decompress((data / "geo/catalogue/geofabrik-index-v1-2022.json.gz").read_bytes())
    return read_catalogue(content, "http://mirror")


def test_britains_largest_towns_get_counties(extracts):
    towns = world.towns()
    british = [n for n, country in enumerate(towns.countries) if country == "United Kingdom"]
    for n in british[:90:4]:
        names = {e.name for e in covering(extracts, Circle(*towns.positions[n].tolist(), 25))}
        assert names.isdisjoint({"England", "Great Britain", "Britain and Ireland", "Europe"})


@pytest.mark.parametrize("name", ["Oranjestad, Aruba", "Kingstown", "Bridgetown"])
def test_a_port_that_the_coastline_puts_at_sea_gets_its_continent(extracts, name):
    town = find_towns(name)[0]
    chosen = covering(extracts, Circle(town.lat, town.lon, 25))
    assert [extract.name for extract in chosen] == ["Central America"]
