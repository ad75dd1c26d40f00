"""Serves a WSGI application on a free loopback port, from a thread."""

import threading

from werkzeug.serving import WSGIRequestHandler, make_server


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Served:
    def __init__(self, app=None, host="127.0.0.1", tls=None):
        """`app` may be set later, once the port is known."""
        self.app = app
        self._host = host
        self._tls = tls
        self.port = 0
        self._server = None
        self.start()

    @property
    def url(self):
        return f"http://{self._host}:{self.port}"

    def start(self):
        self._server = make_server(
            "127.0.0.1",
            self.port,
            self._call,
            threaded=True,
            request_handler=_Quiet,
            ssl_context=self._tls,
        )
        self.port = self._server.port
        self._thread = threading.Thread(target=self._server.serve_forever, args=(0.01,))
        self._thread.start()

    def close(self):
        if self._server:
            self._server.shutdown()
            self._thread.join()
            self._server = None

    def _call(self, environ, start_response):
        return self.app(environ, start_response)
