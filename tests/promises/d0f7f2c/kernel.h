/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The interface of /dev/pubscan, installed as <pubscan/kernel.h>.
 *
 * Each open file is one source: configure it, attach one scanner, and read records. Capture ends
 * with the last close, even in mid-scan. The interface only grows, and has one layout on 32 and 64
 * bits.
 *
 * read() gives whole records: -EINVAL if the next does not fit (PUBSCAN_RECORD_MAX always does),
 * -ENODEV once the scanner has gone and all is read. poll() gives EPOLLIN for a record, EPOLLHUP
 * for a scanner that has gone, and EPOLLPRI when a frame was dropped since PUBSCAN_GET_STATUS.
 */
#ifndef PUBSCAN_KERNEL_H
#define PUBSCAN_KERNEL_H

#include <linux/ioctl.h>

#include "record.h"

/* Rises when something is added. A program needs at least the version it was written for. */
#define PUBSCAN_INTERFACE_VERSION 2

/* The line discipline's name in /proc/tty/ldiscs. */
#define PUBSCAN_LDISC_NAME "pubscan"

/* A record stays queued after read(), until PUBSCAN_ACK. */
#define PUBSCAN_ATTACH_KEEP 0x01

/**
 * struct pubscan_attach - which scanner a source reads
 * @fd: the scanner's evdev, hidraw or tty node, open for reading: the proof of access
 * @transport: PUBSCAN_TRANSPORT_*
 * @flags: PUBSCAN_ATTACH_*
 * @source: for PUBSCAN_LDISC_ATTACH the source's descriptor, else zero
 */
struct pubscan_attach {
	__s32 fd;
	__u32 transport;
	__u32 flags;
	__s32 source;
};

#define PUBSCAN_STATE_ATTACHED 0x01
#define PUBSCAN_STATE_GONE 0x02
/* The scanner's keys reach no one else. */
#define PUBSCAN_STATE_MUTED 0x04
/* Another program has grabbed the scanner, so its keys do not reach the module. */
#define PUBSCAN_STATE_FOREIGN_GRAB 0x08

/**
 * struct pubscan_status - how a source stands
 * @counters: since the file was opened
 * @source: as in its records
 * @state: PUBSCAN_STATE_*; ignore unknown bits
 * @queued: records in the queue, read or not
 * @triggers: the PUBSCAN_TRIGGER_* bits that the scanner has
 * @reserved: zero
 */
struct pubscan_status {
	struct pubscan_counters counters;
	__u32 source;
	__u32 state;
	__u32 queued;
	__u32 triggers;
	__u32 reserved[6];
};

/**
 * struct pubscan_modes - how a serial port treats its input when it is next opened
 * @fd: the port's node, opened with O_PATH. The caller must be allowed to read and write it
 * @iflag: the c_iflag of its termios
 * @lflag: the c_lflag
 * @reserved: zero
 */
struct pubscan_modes {
	__s32 fd;
	__u32 iflag;
	__u32 lflag;
	__u32 reserved;
};

#define PUBSCAN_IOCTL 0xbc

#define PUBSCAN_GET_VERSION _IOR(PUBSCAN_IOCTL, 0x00, __u32)
/* Needed before attaching, and allowed at any time after. */
#define PUBSCAN_SET_FRAMING _IOW(PUBSCAN_IOCTL, 0x01, struct pubscan_framing)
/*
 * Attaches the keyboard behind an evdev descriptor, or the HID POS scanner behind a hidraw one.
 * Closing or revoking the descriptor afterwards does not end capture. -ENODEV: not such a device.
 * -EBUSY: the source, or the HID POS scanner, is attached already.
 */
#define PUBSCAN_ATTACH _IOW(PUBSCAN_IOCTL, 0x02, struct pubscan_attach)
/* The same for a serial port, called on the tty once it has the line discipline. Keep it open. */
#define PUBSCAN_LDISC_ATTACH _IOW(PUBSCAN_IOCTL, 0x03, struct pubscan_attach)
/* 1 keeps a keyboard's keys from everyone else. It takes effect between scans, with no key down. */
#define PUBSCAN_SET_MUTE _IOW(PUBSCAN_IOCTL, 0x04, __u32)
#define PUBSCAN_GET_STATUS _IOR(PUBSCAN_IOCTL, 0x05, struct pubscan_status)
/* Frees the records up to and including this seq. */
#define PUBSCAN_ACK _IOW(PUBSCAN_IOCTL, 0x06, __u64)
/* Makes read() start again at the oldest record that is not acknowledged. */
#define PUBSCAN_REWIND _IO(PUBSCAN_IOCTL, 0x07)
/* Sends PUBSCAN_TRIGGER_* bits to a HID POS scanner. -EOPNOTSUPP if it lacks one. */
#define PUBSCAN_TRIGGER _IOW(PUBSCAN_IOCTL, 0x08, __u32)
/*
 * Gives a closed port these modes, and returns those it had. A port echoes and edits what comes
 * while open() is still running, and only this can prevent that. -EBUSY: the port is open. Since
 * version 2.
 */
#define PUBSCAN_SWAP_MODES _IOWR(PUBSCAN_IOCTL, 0x09, struct pubscan_modes)

#endif
