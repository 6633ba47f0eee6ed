"""A gRPC client made from the .proto files alone. It fetches a release and checks its signatures.

Usage: fetch.py ANALYST_HOME NODE_CARD HOST:PORT DATASET STUDY OUT.gsr
Needs grpcio, grpcio-tools and cryptography, and a key with no passphrase.

It trusts only the keys on the card, and leaves the log's proof to 'gramshare verify'.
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

import grpc
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

PROTO = Path(__file__).resolve().parent.parent / "proto/src/main/protobuf"


def generate(*names):
    with tempfile.TemporaryDirectory() as folder:
        protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{PROTO}"]
        subprocess.run([*protoc, f"--python_out={folder}", f"--grpc_python_out={folder}", *PROTO.rglob("*.proto")], check=True)
        sys.path.insert(0, folder)
        return [importlib.import_module(f"gramshare.v1.{name}") for name in names]


def certificate(card):
    return ssl.DER_cert_to_PEM_cert(base64.b64decode(card["certificate"])).encode()


def verified(envelope, kind, card):
    """The payload of a DSSE envelope, if a key on the card signed it as that kind."""
    payload_type = f"application/vnd.gramshare.{kind}.v1+proto".encode()
    message = b"DSSEv1 %d %b %d %b" % (len(payload_type), payload_type, len(envelope.payload), envelope.payload)
    for key in card["signing_keys"]:
        try:
            Ed25519PublicKey.from_public_bytes(base64.b64decode(key)).verify(envelope.signatures[0].sig, message)
            return envelope.payload
        except InvalidSignature:
            continue
    sys.exit(f"No key on the card signed the {kind}.")


def main(home, card_file, address, dataset, study, out):
    service, stubs, release, trust = generate("custodian_pb2", "custodian_pb2_grpc", "release_pb2", "trust_pb2")
    card = json.loads(Path(card_file).read_text())
    own = json.loads(Path(home, "card.json").read_text())
    tls = grpc.ssl_channel_credentials(certificate(card), Path(home, "key.pem").read_bytes(), certificate(own))
    options = [("grpc.ssl_target_name_override", "gramshare-node"), ("grpc.max_receive_message_length", 8 << 20)]
    request = service.FetchRequest(dataset=dataset, study=study, nonce=os.urandom(16))
    with grpc.secure_channel(address, tls, options) as channel:
        parts = list(stubs.CustodianStub(channel).Fetch(request, timeout=600))

    signed = verified(parts[0].header.manifest, "manifest", card)
    manifest = release.ManifestMessage.FromString(signed)
    if [hashlib.sha256(part.chunk).digest() for part in parts[1:-1]] != list(manifest.chunk_sha256):
        sys.exit("The sample is not the one that was signed.")
    receipt = trust.LogEntry.FromString(verified(parts[-1].trailer.receipt, "receipt", card))
    if (receipt.nonce, receipt.dataset, receipt.release_id) != (request.nonce, dataset, hashlib.sha256(signed).digest()):
        sys.exit("The receipt answers another request.")

    frames = [part.SerializeToString() for part in parts]
    Path(out).write_bytes(b"GSR\x01" + b"".join(len(frame).to_bytes(4, "big") + frame for frame in frames))
    print(f"Release {receipt.release_id.hex()} is signed: n = {manifest.moments.n}, m = {manifest.sample_rows}")


if __name__ == "__main__":
    if len(sys.argv) != 7:
        sys.exit(__doc__)
    main(*sys.argv[1:])
