"""Fetches a release and checks its signatures, from the .proto files alone.

Usage: fetch.py ANALYST_HOME NODE_CARD HOST:PORT DATASET STUDY OUT.gsr
Needs grpcio, grpcio-tools and cryptography, and a key with no passphrase.

It trusts only the keys on the card, and leaves the log's proof to
'gramshare verify'.
"""
import base64
import hashlib
import importlib
import json
import os
import ssl
import subprocess
import sys
import tempfile
from pathlib import Path
from types import ModuleType
from typing import Any

import grpc
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

PROTO = Path(__file__).resolve().parent.parent / "proto/src/main/protobuf"


def generate(*names: str) -> list[ModuleType]:
    with tempfile.TemporaryDirectory() as folder:
        protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTO}"]
        protoc += [f"--python_out={folder}", f"--grpc_python_out={folder}"]
        subprocess.run([*protoc, *PROTO.rglob("*.proto")], check=True)
        sys.path.insert(0, folder)
        return [importlib.import_module(f"gramshare.v1.{n}") for n in names]


def certificate(card: dict[str, Any]) -> bytes:
    der = base64.b64decode(card["certificate"])
    return ssl.DER_cert_to_PEM_cert(der).encode()


def verified(envelope: Any, kind: str, card: dict[str, Any]) -> bytes:
    """A DSSE envelope's payload, if a key on the card signed it as a kind."""
    payload_type = f"application/vnd.gramshare.{kind}.v1+proto".encode()
    payload: bytes = envelope.payload
    message = b"DSSEv1 %d %b %d %b" % (
        len(payload_type), payload_type, len(payload), payload
    )
    for text in card["signing_keys"]:
        key = Ed25519PublicKey.from_public_bytes(base64.b64decode(text))
        try:
            key.verify(envelope.signatures[0].sig, message)
            return payload
        except InvalidSignature:
            continue
    sys.exit(f"No key on the card signed the {kind}.")


def main(
    home: str, card_file: str, address: str, dataset: str, study: str, out: str
) -> None:
    service, stubs, release, trust = generate(
        "custodian_pb2", "custodian_pb2_grpc", "release_pb2", "trust_pb2"
    )
    card = json.loads(Path(card_file).read_text())
    own = json.loads(Path(home, "card.json").read_text())
    tls = grpc.ssl_channel_credentials(
        certificate(card), Path(home, "key.pem").read_bytes(), certificate(own)
    )
    options = [
        ("grpc.ssl_target_name_override", "gramshare-node"),
        ("grpc.max_receive_message_length", 8 << 20),
    ]
    nonce = os.urandom(16)
    request = service.FetchRequest(dataset=dataset, study=study, nonce=nonce)
    with grpc.secure_channel(address, tls, options) as channel:
        parts = list(stubs.CustodianStub(channel).Fetch(request, timeout=600))

    signed = verified(parts[0].header.manifest, "manifest", card)
    release_id = hashlib.sha256(signed).digest()
    manifest = release.ManifestMessage.FromString(signed)
    hashes = [hashlib.sha256(part.chunk).digest() for part in parts[1:-1]]
    if hashes != list(manifest.chunk_sha256):
        sys.exit("The sample is not the one that was signed.")
    receipt = trust.LogEntry.FromString(
        verified(parts[-1].trailer.receipt, "receipt", card)
    )
    answered = (receipt.nonce, receipt.dataset, receipt.release_id)
    if answered != (nonce, dataset, release_id):
        sys.exit("The receipt answers another request.")

    frames = [part.SerializeToString() for part in parts]
    body = b"".join(len(frame).to_bytes(4, "big") + frame for frame in frames)
    Path(out).write_bytes(b"GSR\x01" + body)
    print(
        f"Release {release_id.hex()} is signed:",
        f"n = {manifest.moments.n}, m = {manifest.sample_rows}",
    )


if __name__ == "__main__":
    if len(sys.argv) != 7:
        sys.exit(__doc__)
    main(*sys.argv[1:])
