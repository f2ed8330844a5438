"""A mock OpenID Connect provider on loopback, which vouches for whoever `claims` names."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT = "fiabo"


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.claims = f"http://127.0.0.1:{self.server_port}", {}
        self.key = RSAKey.generate_key(2048, {"kid": "only"})
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def secrets_toml(self, fiabo_url):
        return f"""
            [auth]
            redirect_uri = "{fiabo_url}/oauth2callback"
            cookie_secret = "{"test only " * 5}"
            client_id = "{CLIENT}"
            client_secret = "test only"
            server_metadata_url = "{self.url}/.well-known/openid-configuration"
        """


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, url = urlsplit(self.path), self.server.url
        query = dict(parse_qsl(address.query))
        if address.path == "/authorize":  # the nonce travels as the code
            back = urlencode({"code": query["nonce"], "state": query["state"]})
            self.answer({}, 302, Location=f"{query['redirect_uri']}?{back}")
        elif address.path == "/keys":
            self.answer({"keys": [self.server.key.as_dict(private=False)]})
        else:
            endpoints = {"authorization_endpoint": "authorize", "token_endpoint": "token", "jwks_uri": "keys"}
            self.answer({"issuer": url, **{name: f"{url}/{path}" for name, path in endpoints.items()}})

    def do_POST(self):
        form, now = (
            dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode())),
            int(time.time()),
        )
        claims = {
            "iss": self.server.url,
            "aud": CLIENT,
            "sub": "1",
            "iat": now,
            "exp": now + 300,
            "nonce": form["code"],
        }
        signed = jwt.encode({"alg": "RS256", "kid": "only"}, claims | self.server.claims, self.server.key)
        self.answer({"access_token": "unused", "token_type": "Bearer", "id_token": signed})

    def answer(self, content, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())

    def log_message(self, *_arguments):
        pass
