// SPDX-License-Identifier: GPL-2.0-only
#include <linux/module.h>

#include "hid.h"
#include "ldisc.h"
#include "node.h"

static int __init pubscan_init(void)
{
	int error = pubscan_ldisc_register();

	if (error)
		return error;
	error = pubscan_hid_register();
	if (error)
		goto undo_ldisc;
	error = pubscan_node_register();
	if (error)
		goto undo_hid;
	return 0;

undo_hid:
	pubscan_hid_unregister();
undo_ldisc:
	pubscan_ldisc_unregister();
	return error;
}

static void __exit pubscan_exit(void)
{
	pubscan_node_unregister();
	pubscan_hid_unregister();
	pubscan_ldisc_unregister();
}

module_init(pubscan_init);
module_exit(pubscan_exit);

MODULE_DESCRIPTION("Whole EAN and add-on scans from keyboard, HID POS and serial barcode scanners");
MODULE_VERSION(PUBSCAN_VERSION);
MODULE_LICENSE("GPL");
