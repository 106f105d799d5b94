// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each source registers an input handler that matches its one device, so no other keyboard ever
 * has a handle of ours.
 *
 * Muting takes a filter and a grab. The filter decides event by event under the device's lock, so
 * it can change over exactly between scans, where a grab, which sleeps, could part a key's press
 * from its release. The grab follows, because a later grab by someone else would bypass a filter.
 *
 * State	muted	grab_wanted	grabbed	Goes on to the next state when
 * typing	no	no		no	source->mute is set, and no scan is under way
 * filtering	yes	yes		no	the work takes the grab
 * grabbed	yes	yes		yes	source->mute is cleared
 * releasing	yes	no		yes	the work releases the grab
 * finishing	yes	no		no	no scan is under way: back to typing
 *
 * While another program holds a grab, ours fails and the state stays "filtering". The input core
 * calls wedge_start() when that grab ends, and the work tries again.
 */
#include <linux/fs.h>
#include <linux/input.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "keys.h"
#include "wedge.h"

struct wedge {
	struct pubscan_source *source;
	struct input_dev *dev;
	struct input_handler handler;
	struct input_handle handle;
	struct work_struct grab_work;
	/* The input core does not pass this on to whoever registers the handler. */
	int connect_error;

	/* Guarded by source->lock. */
	struct pubscan_keys keys;
	bool connected;
	/* Events have come since the last SYN_REPORT. */
	bool in_report;
	bool key_down;
	/* The filter swallows every event. */
	bool muted;
	/* What grab_work is to bring about. */
	bool grab_wanted;
	/* The grab is held, or grab_work is taking it just now. */
	bool grabbed;
};

/* Under dev->event_lock and source->lock, at the end of a report. */
static void wedge_note_keys(struct wedge *wedge)
{
	wedge->key_down = !bitmap_empty(wedge->dev->key, KEY_CNT);
	if (!wedge->key_down)
		pubscan_keys_all_up(&wedge->keys);
}

static bool wedge_filter(struct input_handle *handle, unsigned int type, unsigned int code,
			 int value)
{
	struct wedge *wedge = container_of(handle, struct wedge, handle);
	struct pubscan_source *source = wedge->source;
	unsigned long flags;
	u64 now = pubscan_source_enter(source, &flags);
	bool swallow = wedge->muted;

	pubscan_keys_event(&wedge->keys, &source->stream, type, code, value, now);
	if (type == EV_SYN && code == SYN_REPORT) {
		wedge->in_report = false;
		wedge_note_keys(wedge);
	} else if (type == EV_KEY || type == EV_MSC) {
		wedge->in_report = true;
	}
	pubscan_source_leave(source, flags);
	return swallow;
}

static void wedge_settle(struct pubscan_source *source)
{
	struct wedge *wedge = source->front_data;
	bool between_scans =
		!wedge->in_report && !wedge->key_down && !pubscan_stream_deadline(&source->stream);

	if (!wedge->connected)
		return;
	if (between_scans && (source->mute || !wedge->grabbed))
		wedge->muted = source->mute;
	if (wedge->grab_wanted != (wedge->muted && source->mute)) {
		wedge->grab_wanted = !wedge->grab_wanted;
		queue_work(system_highpri_wq, &wedge->grab_work);
	}
}

/* Looks at the keys afresh, since events pass us by while someone else holds a grab. */
static void wedge_resync_keys(struct wedge *wedge, bool grabbed)
{
	unsigned long flags;

	spin_lock_irq(&wedge->dev->event_lock);
	pubscan_source_enter(wedge->source, &flags);
	wedge->grabbed = grabbed;
	wedge_note_keys(wedge);
	/*
	 * A release shows in dev->key at once, but waits in dev->vals for the end of its report,
	 * and must not be swallowed then. The input core has no call that tells of a report under
	 * way. Waiting for the next SYN_REPORT instead would let the next scan's first key out.
	 */
	for (unsigned int i = 0; i < wedge->dev->num_vals; i++)
		wedge->key_down |= wedge->dev->vals[i].type == EV_KEY;
	pubscan_source_leave(wedge->source, flags);
	spin_unlock_irq(&wedge->dev->event_lock);
}

static void wedge_update_grab(struct work_struct *work)
{
	struct wedge *wedge = container_of(work, struct wedge, grab_work);
	bool had, wanted;

	spin_lock_irq(&wedge->source->lock);
	had = wedge->grabbed;
	wanted = wedge->grab_wanted;
	wedge->grabbed |= wanted;
	spin_unlock_irq(&wedge->source->lock);

	if (had && !wanted)
		input_release_device(&wedge->handle);
	wedge_resync_keys(wedge, wanted && (had || !input_grab_device(&wedge->handle)));
}

/* The input core calls this when a grab ends. */
static void wedge_start(struct input_handle *handle)
{
	struct wedge *wedge = container_of(handle, struct wedge, handle);
	unsigned long flags;

	spin_lock_irqsave(&wedge->source->lock, flags);
	if (wedge->connected)
		queue_work(system_highpri_wq, &wedge->grab_work);
	spin_unlock_irqrestore(&wedge->source->lock, flags);
}

static bool wedge_match(struct input_handler *handler, struct input_dev *dev)
{
	return dev == container_of(handler, struct wedge, handler)->dev;
}

static void wedge_set_connected(struct wedge *wedge, bool connected)
{
	spin_lock_irq(&wedge->source->lock);
	wedge->connected = connected;
	spin_unlock_irq(&wedge->source->lock);
}

/* With a key down the scanner is in mid-scan, and what follows is only a tail. */
static void wedge_skip_scan_under_way(struct wedge *wedge)
{
	unsigned long flags;
	u64 now = pubscan_source_enter(wedge->source, &flags);

	if (!bitmap_empty(wedge->dev->key, KEY_CNT))
		pubscan_stream_error(&wedge->source->stream, now);
	pubscan_source_leave(wedge->source, flags);
}

static int wedge_connect(struct input_handler *handler, struct input_dev *dev,
			 const struct input_device_id *id)
{
	struct wedge *wedge = container_of(handler, struct wedge, handler);
	int error;

	wedge->handle = (struct input_handle){ .dev = dev, .handler = handler, .name = "pubscan" };
	wedge_skip_scan_under_way(wedge);
	error = input_register_handle(&wedge->handle);
	if (!error) {
		error = input_open_device(&wedge->handle);
		if (error)
			input_unregister_handle(&wedge->handle);
	}
	wedge->connect_error = error;
	if (error)
		return error;
	wedge_resync_keys(wedge, false);
	wedge_set_connected(wedge, true);
	return 0;
}

static void wedge_disconnect(struct input_handle *handle)
{
	struct wedge *wedge = container_of(handle, struct wedge, handle);

	wedge_set_connected(wedge, false);
	cancel_work_sync(&wedge->grab_work);
	input_close_device(handle);
	input_unregister_handle(handle);
	pubscan_source_hang_up(wedge->source);
}

static const struct input_device_id wedge_ids[] = {
	{ .flags = INPUT_DEVICE_ID_MATCH_EVBIT, .evbit = { BIT_MASK(EV_KEY) } }, {}
};

/*
 * A new reference to the input device behind an evdev file, or NULL.
 *
 * After unplugging, the file's number goes to the next keyboard. But evdev hangs up its files
 * before it frees the number. So if the file is alive after the look-up, the device is its own.
 */
static struct input_dev *wedge_get_device(struct file *file)
{
	struct device *node = class_find_device_by_devt(&input_class, file_inode(file)->i_rdev);
	struct input_dev *dev = NULL;

	if (!node)
		return NULL;
	/* A keyboard can have a joystick node too, which anyone may read. */
	if (str_has_prefix(dev_name(node), "event") && !(vfs_poll(file, NULL) & EPOLLERR))
		dev = input_get_device(to_input_dev(node->parent));
	put_device(node);
	return dev;
}

static void wedge_free(struct wedge *wedge)
{
	input_put_device(wedge->dev);
	kfree_sensitive(wedge);
}

static void wedge_detach(struct pubscan_source *source)
{
	struct wedge *wedge = source->front_data;

	input_unregister_handler(&wedge->handler);
	wedge_free(wedge);
}

static int wedge_attach(struct pubscan_source *source, void *file)
{
	struct input_dev *dev = wedge_get_device(file);
	struct wedge *wedge;
	bool found;
	int error;

	if (!dev)
		return -ENODEV;
	wedge = kzalloc(sizeof(*wedge), GFP_KERNEL_ACCOUNT);
	if (!wedge) {
		input_put_device(dev);
		return -ENOMEM;
	}
	wedge->source = source;
	wedge->dev = dev;
	wedge->handler = (struct input_handler){
		.name = "pubscan",
		.id_table = wedge_ids,
		.match = wedge_match,
		.connect = wedge_connect,
		.disconnect = wedge_disconnect,
		.start = wedge_start,
		.filter = wedge_filter,
	};
	INIT_WORK(&wedge->grab_work, wedge_update_grab);
	source->front_data = wedge;

	error = input_register_handler(&wedge->handler);
	if (error) {
		wedge_free(wedge);
		return error;
	}
	/* If it was unplugged just after connecting, the attach succeeds and the source is gone. */
	spin_lock_irq(&source->lock);
	found = wedge->connected || source->gone;
	spin_unlock_irq(&source->lock);
	if (found)
		return 0;
	error = wedge->connect_error;
	if (error)
		dev_warn_ratelimited(&dev->dev, "pubscan cannot connect: %pe\n", ERR_PTR(error));
	wedge_detach(source);
	return error ?: -ENODEV;
}

static void wedge_status(struct pubscan_source *source, struct pubscan_status *status)
{
	struct wedge *wedge = source->front_data;
	/* The only other way to ask is to try a grab, which sleeps and could take a key. */
	const void *grab = rcu_access_pointer(wedge->dev->grab);

	if (grab && grab != &wedge->handle)
		status->state |= PUBSCAN_STATE_FOREIGN_GRAB;
	else if (wedge->muted)
		status->state |= PUBSCAN_STATE_MUTED;
}

const struct pubscan_front pubscan_wedge_front = {
	.attach = wedge_attach,
	.detach = wedge_detach,
	.settle = wedge_settle,
	.status = wedge_status,
};
