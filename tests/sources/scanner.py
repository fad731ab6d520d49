"""A pretend 34970A on a loopback socket, as a program so that it can be killed: PORT FIRST SECOND."""

import socket
import sys

from tests.meters.instruments import Keysight


def serve(port, first, second):
    with socket.create_server(("127.0.0.1", int(port))) as server:
        print("listening", flush=True)
        while True:
            instrument = Keysight(float(first), float(second))
            with server.accept()[0] as client:
                while request := client.recv(4096):
                    client.sendall(instrument.receive(request))


if __name__ == "__main__":
    serve(*sys.argv[1:])
