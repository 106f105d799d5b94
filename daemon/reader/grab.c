// SPDX-License-Identifier: MIT
#include "grab.h"

#include <linux/input.h>
#include <sys/ioctl.h>

static bool set_grab(const struct grab *grab, bool on)
{
	return ioctl(grab->capture->device, EVIOCGRAB, (unsigned long)on) == 0;
}

int grab_open(struct grab *grab, struct capture *capture, const struct device *device)
{
	grab->state_fd = TRY(device_open(device, NULL));
	grab->capture = capture;
	/* Only its holder can end a grab, and there is no other way to ask who that is. */
	grab->held = set_grab(grab, false) && set_grab(grab, true);
	grab->wanted = grab->held;
	return 0;
}

void grab_close(struct grab *grab)
{
	if (grab->capture)
		close(grab->state_fd);
}

static bool is_between_scans(const struct grab *grab)
{
	return !evdev_has_key_down(grab->state_fd) && capture_is_between_scans(grab->capture);
}

static void try_grab(struct grab *grab)
{
	grab->held = set_grab(grab, true);
	grab->foreign = !grab->held;
	/* If a key came just now, the desktop may have its press, and must get its release. */
	if (grab->held && !(grab->wanted && is_between_scans(grab)))
		grab->held = !set_grab(grab, false);
}

bool grab_settle(struct grab *grab)
{
	/* Set first, so that a scan that ends just after the check is not missed. */
	grab->capture->tell_all = grab->wanted != grab->held;
	if (grab->wanted != grab->held && is_between_scans(grab)) {
		if (grab->wanted)
			try_grab(grab);
		else
			grab->held = !set_grab(grab, false);
	}
	grab->capture->tell_all = grab->wanted != grab->held;
	return grab->wanted == grab->held;
}

void grab_probe(struct grab *grab)
{
	if (!grab->held && is_between_scans(grab))
		try_grab(grab);
}
