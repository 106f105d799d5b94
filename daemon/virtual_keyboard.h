/* SPDX-License-Identifier: MIT */
/*
 * The uinput device that `retype` types on. systemd keeps it over a restart, since a desktop takes
 * a while to listen to a new keyboard.
 */
#ifndef DAEMON_VIRTUAL_KEYBOARD_H
#define DAEMON_VIRTUAL_KEYBOARD_H

#include "host/keyboard/desktop.h"

/* The descriptor of the last daemon's keyboard, or else of a new one; then *@is_new is set. */
int virtual_keyboard_open(bool *is_new);

/* Presses and releases a key with its modifiers, in one write: a crash leaves no key down. */
void virtual_keyboard_type(int fd, struct stroke stroke);

#endif
