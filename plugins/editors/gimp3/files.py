"""Writes and reads the files that pass between GIMP 3 and marey, with their colours as they are."""

import os
import struct
from typing import Any, Optional

from libraries import Gimp, Gio
from runner import Failure

PSD_HEADER_BYTES = 26
#: The numbers of a PSD's resources: the ICC profile's, and one that is free for plug-ins.
PROFILE_RESOURCE, PRIVATE_RESOURCE = 1039, 4999


def save_png(image: Any, path: str) -> bool:
    """By default GIMP would drop the profile, and spend most of the time on compression."""
    procedure = Gimp.get_pdb().lookup_procedure("file-png-export")
    config = procedure.create_config()
    config.set_properties(run_mode=Gimp.RunMode.NONINTERACTIVE, image=image, file=Gio.File.new_for_path(path))
    config.set_properties(include_color_profile=image.get_color_profile() is not None)
    config.set_properties(compression=1, bkgd=False, include_thumbnail=False, save_transparent=True)
    return bool(procedure.run(config).index(0) == Gimp.PDBStatusType.SUCCESS)


def _take_profile(path: str) -> Optional[bytes]:
    """Hides a PSD's profile under another resource's number, and returns it."""
    with open(path, "r+b") as psd:

        def length() -> int:
            return int.from_bytes(psd.read(4), "big")

        psd.seek(PSD_HEADER_BYTES)
        psd.seek(length(), os.SEEK_CUR)
        end = length() + psd.tell()
        while (start := psd.tell()) < end:
            signature, resource, name_length = struct.unpack(">4sHB", psd.read(7))
            psd.seek(name_length | 1, os.SEEK_CUR)
            size = length()
            if resource == PROFILE_RESOURCE:
                profile = psd.read(size)
                psd.seek(start)
                psd.write(struct.pack(">4sH", signature, PRIVATE_RESOURCE))
                return profile
            psd.seek(size + size % 2, os.SEEK_CUR)
    return None


def load_psd(path: str) -> Any:
    """GIMP 3.0.4 takes a PSD's numbers for sRGB and converts them to its profile, so that is assigned afterwards."""
    profile = _take_profile(path)
    image = Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(path))
    if image is None:
        raise Failure("GIMP could not open the result")
    if profile is not None:
        beside = f"{path}.icc"
        with open(beside, "wb") as file:
            file.write(profile)
        # If it refuses a damaged profile, GIMP says so, and the picture is still of use.
        image.set_color_profile_from_file(Gio.File.new_for_path(beside))
    return image
