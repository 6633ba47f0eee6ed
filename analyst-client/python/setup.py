"""A copy from git lacks the client, so it is built before the wheel is."""
import subprocess
from pathlib import Path

from setuptools import setup

HERE = Path(__file__).resolve().parent
CLIENT = HERE / "src" / "gramshare" / "client"

if not (CLIENT / "session.options").exists():
    stage = HERE.parents[1] / "packaging" / "stage-client"
    subprocess.run(["sh", str(stage), str(CLIENT)], check=True)

setup()
