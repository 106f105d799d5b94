// SPDX-License-Identifier: GPL-2.0-only
/*
 * hid-generic gives up every interface of a device that is in our table, so each one, scanner or
 * not, is started here just as it would have been there. Nothing changes until a source attaches.
 */
#include <linux/fs.h>
#include <linux/hid.h>
#include <linux/hidraw.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "hid.h"
#include "hidpos.h"

/* Lock order: scanners_lock, scanner->lock, scanner->source_lock. */
struct scanner {
	struct list_head node;
	/* One reference for the device, and one for an attached source. */
	struct kref kref;
	struct pubscan_hidpos layout;
	/* Of its hidraw node, or 0. */
	dev_t number;
	struct work_struct resume_work;

	/* Guards all below. It is held while talking to the device, which may take seconds. */
	struct mutex lock;
	/* NULL once it has been removed. */
	struct hid_device *hdev;
	bool read_prevented;
	/* source changes under both lock and source_lock. Either is enough to read it. */
	spinlock_t source_lock;
	struct pubscan_source *source;
};

/* Guards the list alone, so that a scanner that hangs holds up no other. */
static DEFINE_MUTEX(scanners_lock);
static LIST_HEAD(scanners);

static void scanner_destroy(struct kref *kref)
{
	struct scanner *scanner = container_of(kref, struct scanner, kref);

	mutex_destroy(&scanner->lock);
	kfree(scanner);
}

static void scanner_put(struct scanner *scanner)
{
	kref_put(&scanner->kref, scanner_destroy);
}

static int scanner_report(struct hid_device *hdev, struct hid_report *report, u8 *bytes, int len)
{
	struct scanner *scanner = hid_get_drvdata(hdev);
	unsigned long outer, flags;
	u64 now;

	if (!scanner || report->type != HID_INPUT_REPORT)
		return 0;
	spin_lock_irqsave(&scanner->source_lock, outer);
	if (scanner->source) {
		now = pubscan_source_enter(scanner->source, &flags);
		pubscan_hidpos_report(&scanner->layout, &scanner->source->stream, bytes, len, now);
		pubscan_source_leave(scanner->source, flags);
	}
	spin_unlock_irqrestore(&scanner->source_lock, outer);
	return 0;
}

static void scanner_set_source(struct scanner *scanner, struct pubscan_source *source)
{
	lockdep_assert_held(&scanner->lock);
	spin_lock_irq(&scanner->source_lock);
	scanner->source = source;
	spin_unlock_irq(&scanner->source_lock);
}

/*
 * A new reference to the scanner behind a hidraw node, or NULL. hidraw exports no such look-up. A
 * minor is not used again while a file is open on it.
 */
static struct scanner *scanner_get_by_node(dev_t number)
{
	struct scanner *scanner, *found = NULL;

	mutex_lock(&scanners_lock);
	list_for_each_entry(scanner, &scanners, node) {
		if (scanner->number == number) {
			kref_get(&scanner->kref);
			found = scanner;
			break;
		}
	}
	mutex_unlock(&scanners_lock);
	return found;
}

static int scanner_send_report(struct hid_device *hdev, u8 *report, size_t len)
{
	int sent = hid_hw_power(hdev, PM_HINT_FULLON);

	if (sent < 0)
		return sent;
	sent = hid_hw_output_report(hdev, report, len);
	/* Many scanners have no interrupt OUT endpoint. */
	if (sent < 0 && sent != -ETIMEDOUT)
		sent = hid_hw_raw_request(hdev, report[0], report, len, HID_OUTPUT_REPORT,
					  HID_REQ_SET_REPORT);
	hid_hw_power(hdev, PM_HINT_NORMAL);
	return sent;
}

static int scanner_send_triggers(struct scanner *scanner, u32 triggers)
{
	u8 *report = kzalloc(PUBSCAN_TRIGGER_MAX, GFP_KERNEL);
	size_t len;
	int sent;

	if (!report)
		return -ENOMEM;
	len = pubscan_hidpos_trigger(&scanner->layout, triggers, report);
	sent = len ? scanner_send_report(scanner->hdev, report, len) : -EOPNOTSUPP;
	kfree(report);
	if (sent < 0)
		return sent;
	scanner->read_prevented = triggers & PUBSCAN_TRIGGER_PREVENT_READ;
	return 0;
}

static int scanner_trigger(struct pubscan_source *source, u32 triggers)
{
	struct scanner *scanner = source->front_data;
	int error;

	if (mutex_lock_interruptible(&scanner->lock))
		return -ERESTARTSYS;
	error = scanner->hdev ? scanner_send_triggers(scanner, triggers) : -ENODEV;
	mutex_unlock(&scanner->lock);
	return error;
}

static int scanner_attach(struct pubscan_source *source, void *target)
{
	struct scanner *scanner = scanner_get_by_node(file_inode(target)->i_rdev);
	int error = -ENODEV;

	if (!scanner)
		return -ENODEV;
	mutex_lock(&scanner->lock);
	if (scanner->hdev)
		error = scanner->source ? -EBUSY : hid_hw_open(scanner->hdev);
	if (!error) {
		source->front_data = scanner;
		source->triggers = pubscan_hidpos_triggers(&scanner->layout);
		scanner_set_source(scanner, source);
	} else if (error != -EBUSY && scanner->hdev) {
		dev_warn_ratelimited(&scanner->hdev->dev, "cannot open: %pe\n", ERR_PTR(error));
	}
	mutex_unlock(&scanner->lock);
	if (error)
		scanner_put(scanner);
	return error;
}

static void scanner_detach(struct pubscan_source *source)
{
	struct scanner *scanner = source->front_data;

	mutex_lock(&scanner->lock);
	if (scanner->hdev) {
		/* No one is left who would enable it again. */
		if (scanner->read_prevented)
			scanner_send_triggers(scanner, 0);
		scanner->read_prevented = false;
		scanner_set_source(scanner, NULL);
		hid_hw_close(scanner->hdev);
	}
	mutex_unlock(&scanner->lock);
	scanner_put(scanner);
}

const struct pubscan_front pubscan_hid_front = {
	.attach = scanner_attach,
	.detach = scanner_detach,
	.trigger = scanner_trigger,
};

static void scanner_disable_again(struct work_struct *work)
{
	struct scanner *scanner = container_of(work, struct scanner, resume_work);

	mutex_lock(&scanner->lock);
	if (scanner->hdev && scanner->read_prevented)
		scanner_send_triggers(scanner, PUBSCAN_TRIGGER_PREVENT_READ);
	mutex_unlock(&scanner->lock);
}

/*
 * A scanner may wake up having forgotten that it was disabled. Sending to it waits for the resume
 * to end, so that cannot be done from here.
 */
static int __maybe_unused scanner_resume(struct hid_device *hdev)
{
	struct scanner *scanner = hid_get_drvdata(hdev);

	if (scanner)
		queue_work(system_freezable_wq, &scanner->resume_work);
	return 0;
}

/* Drops the device's reference, when no callback can come any more. */
static void scanner_release(void *data)
{
	struct scanner *scanner = data;

	cancel_work_sync(&scanner->resume_work);
	scanner_put(scanner);
}

static int scanner_start(struct scanner *scanner)
{
	struct hid_device *hdev = scanner->hdev;
	int error;

	/* Held across the start, so that whoever sees the hidraw node finds the scanner listed. */
	mutex_lock(&scanners_lock);
	error = hid_hw_start(hdev, HID_CONNECT_DEFAULT);
	if (!error) {
		struct hidraw *hidraw = hdev->hidraw;

		/* Without HID_CLAIMED_HIDRAW, the pointer may be stale from an earlier driver. */
		if (hdev->claimed & HID_CLAIMED_HIDRAW)
			scanner->number = hidraw->dev->devt;
		list_add_tail(&scanner->node, &scanners);
	}
	mutex_unlock(&scanners_lock);
	return error;
}

static int scanner_probe(struct hid_device *hdev, const struct hid_device_id *id)
{
	struct scanner *scanner;
	int error;

	hdev->quirks |= HID_QUIRK_INPUT_PER_APP;
	error = hid_parse(hdev);
	if (error)
		return error;
	scanner = kzalloc(sizeof(*scanner), GFP_KERNEL);
	if (!scanner)
		return -ENOMEM;
	kref_init(&scanner->kref);
	INIT_WORK(&scanner->resume_work, scanner_disable_again);
	mutex_init(&scanner->lock);
	spin_lock_init(&scanner->source_lock);
	scanner->hdev = hdev;
	error = devm_add_action_or_reset(&hdev->dev, scanner_release, scanner);
	if (error)
		return error;

	if (!pubscan_hidpos_parse(&scanner->layout, hdev->vendor, hdev->rdesc, hdev->rsize)) {
		hid_set_drvdata(hdev, NULL);
		return hid_hw_start(hdev, HID_CONNECT_DEFAULT);
	}
	hid_set_drvdata(hdev, scanner);
	return scanner_start(scanner);
}

static void scanner_remove(struct hid_device *hdev)
{
	struct scanner *scanner = hid_get_drvdata(hdev);

	if (scanner) {
		mutex_lock(&scanners_lock);
		list_del(&scanner->node);
		mutex_unlock(&scanners_lock);

		mutex_lock(&scanner->lock);
		scanner->hdev = NULL;
		if (scanner->source) {
			struct pubscan_source *source = scanner->source;

			scanner_set_source(scanner, NULL);
			pubscan_source_hang_up(source);
			hid_hw_close(hdev);
		}
		mutex_unlock(&scanner->lock);
	}
	hid_hw_stop(hdev);
}

/* Newland's HID POS product ids are xx10, where xx is the model. They fill the first 256 rows. */
/* clang-format off */
#define NEWLAND(n) { HID_USB_DEVICE(0x1eab, (n) << 8 | 0x10) }
#define NEWLAND_4(n) \
	[n] = NEWLAND(n), NEWLAND((n) + 1), NEWLAND((n) + 2), NEWLAND((n) + 3)
#define NEWLAND_16(n) \
	[n] = NEWLAND(n), NEWLAND((n) + 1), NEWLAND((n) + 2), NEWLAND((n) + 3), \
	NEWLAND_4((n) + 4), NEWLAND_4((n) + 8), NEWLAND_4((n) + 12)

static const struct hid_device_id scanner_ids[] = {
	NEWLAND_16(0x00), NEWLAND_16(0x10), NEWLAND_16(0x20), NEWLAND_16(0x30),
	NEWLAND_16(0x40), NEWLAND_16(0x50), NEWLAND_16(0x60), NEWLAND_16(0x70),
	NEWLAND_16(0x80), NEWLAND_16(0x90), NEWLAND_16(0xa0), NEWLAND_16(0xb0),
	NEWLAND_16(0xc0), NEWLAND_16(0xd0), NEWLAND_16(0xe0), NEWLAND_16(0xf0),
	{ HID_USB_DEVICE(0x05e0, 0x2100) }, /* Zebra */
	{ HID_USB_DEVICE(0x0c2e, 0x0db3) }, /* Honeywell */
	{ HID_USB_DEVICE(0x0c2e, 0x1007) },
	{ HID_USB_DEVICE(0x0db5, 0x013b) }, /* Access-IS */
	{}
};
/* clang-format on */
MODULE_DEVICE_TABLE(hid, scanner_ids);

static struct hid_driver scanner_driver = {
	.name = "pubscan",
	.id_table = scanner_ids,
	.probe = scanner_probe,
	.remove = scanner_remove,
	.raw_event = scanner_report,
#ifdef CONFIG_PM
	.resume = scanner_resume,
	.reset_resume = scanner_resume,
#endif
};

int pubscan_hid_register(void)
{
	return hid_register_driver(&scanner_driver);
}

void pubscan_hid_unregister(void)
{
	hid_unregister_driver(&scanner_driver);
}
