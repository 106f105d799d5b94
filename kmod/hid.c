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

struct scanner {
	struct list_head node;
	struct hid_device *hdev;
	struct pubscan_hidpos layout;
	bool read_prevented;
	/* source changes under both scanners_lock and source_lock. Either is enough to read it. */
	spinlock_t source_lock;
	struct pubscan_source *source;
};

/* Guards the list, and keeps a listed scanner from being removed. */
static DEFINE_MUTEX(scanners_lock);
static LIST_HEAD(scanners);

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
	lockdep_assert_held(&scanners_lock);
	spin_lock_irq(&scanner->source_lock);
	scanner->source = source;
	spin_unlock_irq(&scanner->source_lock);
}

static struct scanner *scanner_find_by_source(struct pubscan_source *source)
{
	struct scanner *scanner;

	list_for_each_entry(scanner, &scanners, node)
		if (scanner->source == source)
			return scanner;
	return NULL;
}

/*
 * A hidraw minor is not used again while a file is open on it. hidraw exports no look-up from a
 * number to its device, so this compares the number of each scanner's own node.
 */
static struct scanner *scanner_find_by_node(dev_t number)
{
	struct scanner *scanner;

	list_for_each_entry(scanner, &scanners, node) {
		struct hidraw *hidraw = scanner->hdev->hidraw;

		/* Without HID_CLAIMED_HIDRAW, the pointer may be stale from an earlier driver. */
		if (scanner->hdev->claimed & HID_CLAIMED_HIDRAW && hidraw->dev->devt == number)
			return scanner;
	}
	return NULL;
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
	struct scanner *scanner;
	int error;

	mutex_lock(&scanners_lock);
	scanner = scanner_find_by_source(source);
	error = scanner ? scanner_send_triggers(scanner, triggers) : -ENODEV;
	mutex_unlock(&scanners_lock);
	return error;
}

static int scanner_attach(struct pubscan_source *source, void *target)
{
	struct inode *inode = file_inode(target);
	struct scanner *scanner;
	int error = -ENODEV;

	mutex_lock(&scanners_lock);
	scanner = scanner_find_by_node(inode->i_rdev);
	if (scanner)
		error = scanner->source ? -EBUSY : hid_hw_open(scanner->hdev);
	if (!error) {
		source->triggers = pubscan_hidpos_triggers(&scanner->layout);
		scanner_set_source(scanner, source);
	}
	mutex_unlock(&scanners_lock);
	return error;
}

static void scanner_detach(struct pubscan_source *source)
{
	struct scanner *scanner;

	mutex_lock(&scanners_lock);
	scanner = scanner_find_by_source(source);
	if (scanner) {
		/* No one is left who would enable it again. */
		if (scanner->read_prevented)
			scanner_send_triggers(scanner, 0);
		scanner_set_source(scanner, NULL);
		hid_hw_close(scanner->hdev);
	}
	mutex_unlock(&scanners_lock);
}

const struct pubscan_front pubscan_hid_front = {
	.attach = scanner_attach,
	.detach = scanner_detach,
	.trigger = scanner_trigger,
};

static int scanner_probe(struct hid_device *hdev, const struct hid_device_id *id)
{
	struct scanner *scanner;
	int error;

	hdev->quirks |= HID_QUIRK_INPUT_PER_APP;
	error = hid_parse(hdev);
	if (error)
		return error;
	scanner = devm_kzalloc(&hdev->dev, sizeof(*scanner), GFP_KERNEL);
	if (!scanner)
		return -ENOMEM;
	if (!pubscan_hidpos_parse(&scanner->layout, hdev->vendor, hdev->rdesc, hdev->rsize)) {
		hid_set_drvdata(hdev, NULL);
		return hid_hw_start(hdev, HID_CONNECT_DEFAULT);
	}
	scanner->hdev = hdev;
	spin_lock_init(&scanner->source_lock);
	hid_set_drvdata(hdev, scanner);

	/* Held across the start, so that whoever sees the hidraw node finds the scanner listed. */
	mutex_lock(&scanners_lock);
	error = hid_hw_start(hdev, HID_CONNECT_DEFAULT);
	if (!error)
		list_add_tail(&scanner->node, &scanners);
	mutex_unlock(&scanners_lock);
	return error;
}

static void scanner_remove(struct hid_device *hdev)
{
	struct scanner *scanner = hid_get_drvdata(hdev);

	if (scanner) {
		mutex_lock(&scanners_lock);
		list_del(&scanner->node);
		if (scanner->source) {
			struct pubscan_source *source = scanner->source;

			scanner_set_source(scanner, NULL);
			pubscan_source_hang_up(source);
			hid_hw_close(hdev);
		}
		mutex_unlock(&scanners_lock);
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
};

int pubscan_hid_register(void)
{
	return hid_register_driver(&scanner_driver);
}

void pubscan_hid_unregister(void)
{
	hid_unregister_driver(&scanner_driver);
}
