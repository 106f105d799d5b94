// SPDX-License-Identifier: MIT
#include "grab.h"

#include <linux/input.h>
#include <sys/ioctl.h>

/* Only a grab of ours can be ended, so either way it is known afterwards whether we hold one. */
static void let_go(struct grab *grab)
{
	*grab->state = GRAB_UNKNOWN;
	ioctl(grab->capture->device, EVIOCGRAB, 0UL);
	*grab->state = GRAB_NOT_HELD;
}

int grab_open(struct grab *grab, struct capture *capture, const struct device *device,
	      _Atomic u32 *state)
{
	grab->state_fd = TRY(device_open(device, NULL));
	grab->capture = capture;
	grab->state = state;
	grab->wanted = grab_is_held(grab);
	return 0;
}

bool grab_is_held(const struct grab *grab)
{
	return grab->state && *grab->state == GRAB_HELD;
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
	if (*grab->state == GRAB_UNKNOWN)
		let_go(grab);
	*grab->state = GRAB_UNKNOWN;
	grab->foreign = ioctl(grab->capture->device, EVIOCGRAB, 1UL) < 0;
	*grab->state = grab->foreign ? GRAB_NOT_HELD : GRAB_HELD;
	/* If a key came just now, the desktop may have its press, and must get its release. */
	if (!grab->foreign && !(grab->wanted && is_between_scans(grab)))
		let_go(grab);
}

static bool is_settled(const struct grab *grab)
{
	return *grab->state == (grab->wanted ? GRAB_HELD : GRAB_NOT_HELD);
}

bool grab_settle(struct grab *grab)
{
	/* Set first, so that a scan that ends just after the check is not missed. */
	grab->capture->tell_all = !is_settled(grab);
	if (!is_settled(grab) && is_between_scans(grab)) {
		if (grab->wanted)
			try_grab(grab);
		else
			let_go(grab);
	}
	grab->capture->tell_all = !is_settled(grab);
	return is_settled(grab);
}

void grab_probe(struct grab *grab)
{
	if (!grab_is_held(grab) && is_between_scans(grab))
		try_grab(grab);
}
