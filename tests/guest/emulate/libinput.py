# SPDX-License-Identifier: MIT
"""As much of libinput and libudev as a keyboard client needs, through ctypes."""
import os
from ctypes import CDLL, CFUNCTYPE, Structure, c_char_p, c_int, c_uint32, c_void_p

DEVICE_ADDED, DEVICE_REMOVED, KEYBOARD_KEY = 1, 2, 300

OPEN = CFUNCTYPE(c_int, c_char_p, c_int, c_void_p)
CLOSE = CFUNCTYPE(None, c_int, c_void_p)


class Interface(Structure):
    _fields_ = [("open_restricted", OPEN), ("close_restricted", CLOSE)]


def _open(path, flags, _):
    try:
        return os.open(path, flags)
    except OSError as error:
        return -error.errno


INTERFACE = Interface(OPEN(_open), CLOSE(lambda fd, _: os.close(fd)))

_library = CDLL("libinput.so.10")


def _function(name, result, *more_arguments):
    return CFUNCTYPE(result, c_void_p, *more_arguments)((name, _library))


udev_new = CFUNCTYPE(c_void_p)(("udev_new", _library))
udev_unref = _function("udev_unref", c_void_p)
udev_device_get_syspath = _function("udev_device_get_syspath", c_char_p)
udev_device_unref = _function("udev_device_unref", c_void_p)

udev_create_context = _function("libinput_udev_create_context", c_void_p, c_void_p, c_void_p)
udev_assign_seat = _function("libinput_udev_assign_seat", c_int, c_char_p)
unref = _function("libinput_unref", c_void_p)
get_fd = _function("libinput_get_fd", c_int)
dispatch = _function("libinput_dispatch", c_int)
get_event = _function("libinput_get_event", c_void_p)
event_destroy = _function("libinput_event_destroy", None)
event_get_type = _function("libinput_event_get_type", c_int)
event_get_device = _function("libinput_event_get_device", c_void_p)
event_get_keyboard_event = _function("libinput_event_get_keyboard_event", c_void_p)
event_keyboard_get_key = _function("libinput_event_keyboard_get_key", c_uint32)
event_keyboard_get_key_state = _function("libinput_event_keyboard_get_key_state", c_int)
device_get_name = _function("libinput_device_get_name", c_char_p)
device_get_udev_device = _function("libinput_device_get_udev_device", c_void_p)
