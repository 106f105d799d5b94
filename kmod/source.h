/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A source is one scanner's assembler, timer and queue. An open file owns it, and a front end
 * feeds it.
 *
 * Lock order: source->attach_lock, the front end's locks, source->lock.
 */
#ifndef PUBSCAN_SOURCE_H
#define PUBSCAN_SOURCE_H

#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "kernel.h"
#include "queue.h"
#include "stream.h"

struct pubscan_source;

/**
 * struct pubscan_front - a front end; all but @attach may be NULL
 * @attach: starts feeding the source from @target, which is the front end's to interpret
 * @detach: the file is closing
 * @settle: the stream or @source->mute may have changed; called under @source->lock
 * @status: adds to the state; called under @source->lock
 * @trigger: sends PUBSCAN_TRIGGER_* bits
 */
struct pubscan_front {
	int (*attach)(struct pubscan_source *source, void *target);
	void (*detach)(struct pubscan_source *source);
	void (*settle)(struct pubscan_source *source);
	void (*status)(struct pubscan_source *source, struct pubscan_status *status);
	int (*trigger)(struct pubscan_source *source, u32 triggers);
};

struct pubscan_source {
	struct kref kref;
	u32 id;
	wait_queue_head_t wait;
	struct delayed_work timer;

	/* Serialises attaching with the other ioctls that use the front end. */
	struct mutex attach_lock;
	/* The queue allows one reader at a time. */
	struct mutex read_lock;
	/* Guards all below, and is held to write to the queue. Taken with interrupts off. */
	spinlock_t lock;

	const struct pubscan_front *front;
	void *front_data;
	/* Records stay queued until they are acknowledged. */
	bool keep;
	/* What PUBSCAN_SET_MUTE asked for. The front end follows between scans. */
	bool mute;
	/* The scanner has gone. */
	bool gone;
	/* Its file has closed. */
	bool closed;
	/* What the scanner can do; set while attaching. */
	u32 triggers;
	/* The deadline that the timer is set for, or 0. */
	u64 armed_ns;
	/* Scans lost since the last record. */
	u32 lost;
	/* The count of dropped frames when pollers were last woken. */
	u64 drops_woken;
	/* That count at the last PUBSCAN_GET_STATUS. */
	u64 drops_shown;
	/* EPOLLPRI and EPOLLHUP as they stand. It is read without the lock. */
	u32 shown_events;
	struct pubscan_queue queue;
	struct pubscan_stream stream;
};

struct pubscan_source *pubscan_source_create(void);
void pubscan_source_get(struct pubscan_source *source);
/* May sleep. */
void pubscan_source_put(struct pubscan_source *source);

int pubscan_source_attach(struct pubscan_source *source, const struct pubscan_front *front,
			  const struct pubscan_attach *request, void *target);

/*
 * Call these around every change to the stream. Entering takes the lock and returns the current
 * time. Leaving sets the timer and wakes pollers.
 */
u64 pubscan_source_enter(struct pubscan_source *source, unsigned long *flags);
void pubscan_source_leave(struct pubscan_source *source, unsigned long flags);

/* The scanner has gone. What is queued can still be read. */
void pubscan_source_hang_up(struct pubscan_source *source);

void pubscan_source_status(struct pubscan_source *source, struct pubscan_status *status);
__poll_t pubscan_source_poll(struct pubscan_source *source);

#endif
