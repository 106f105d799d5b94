// SPDX-License-Identifier: GPL-2.0-only
#include <linux/ktime.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "source.h"

static atomic64_t last_seq;
static atomic_t last_id;

static void pubscan_source_enqueue(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct pubscan_source *source = data;

	record->seq = atomic64_inc_return(&last_seq);
	record->time_ns = ktime_to_ns(ktime_mono_to_real(ns_to_ktime(record->time_ns)));
	record->source = source->id;
	record->lost = source->lost;
	if (pubscan_queue_push(&source->queue, record, raw)) {
		source->lost = 0;
		wake_up_interruptible_poll(&source->wait, EPOLLIN | EPOLLRDNORM);
		return;
	}
	source->stream.counters.lost++;
	if (source->lost < U32_MAX)
		source->lost++;
}

static u64 pubscan_source_count_drops(const struct pubscan_source *source)
{
	const struct pubscan_counters *counters = &source->stream.counters;

	return counters->lost + counters->oversize + counters->fragments + counters->line_errors;
}

static void pubscan_source_show_state(struct pubscan_source *source)
{
	bool has_drops = source->drops_shown != pubscan_source_count_drops(source);
	__poll_t events = (has_drops ? EPOLLPRI : 0) | (source->gone ? EPOLLHUP : 0);

	/* Pairs with the acquire in pubscan_source_poll(). */
	smp_store_release(&source->shown_events, (__force u32)events);
}

static void pubscan_source_set_timer(struct pubscan_source *source)
{
	u64 deadline = pubscan_stream_deadline(&source->stream);
	u64 now;

	/* A timer that comes early sets itself again, so most bytes need not touch it. */
	if (deadline && (!source->armed_ns || deadline < source->armed_ns)) {
		now = ktime_get_ns();
		source->armed_ns = deadline;
		mod_delayed_work(system_highpri_wq, &source->timer,
				 nsecs_to_jiffies(deadline > now ? deadline - now : 0) + 1);
	}
}

u64 pubscan_source_enter(struct pubscan_source *source, unsigned long *flags)
	__acquires(&source->lock)
{
	spin_lock_irqsave(&source->lock, *flags);
	return ktime_get_ns();
}

void pubscan_source_leave(struct pubscan_source *source, unsigned long flags)
	__releases(&source->lock)
{
	if (source->front && source->front->settle)
		source->front->settle(source);
	pubscan_source_set_timer(source);
	pubscan_source_show_state(source);
	if (source->drops_woken != pubscan_source_count_drops(source)) {
		source->drops_woken = pubscan_source_count_drops(source);
		wake_up_interruptible_poll(&source->wait, EPOLLPRI);
	}
	spin_unlock_irqrestore(&source->lock, flags);
}

static void pubscan_source_on_timer(struct work_struct *work)
{
	struct pubscan_source *source = container_of(work, struct pubscan_source, timer.work);
	unsigned long flags;
	u64 now = pubscan_source_enter(source, &flags);

	source->armed_ns = 0;
	pubscan_stream_advance(&source->stream, now);
	pubscan_source_leave(source, flags);
}

struct pubscan_source *pubscan_source_create(void)
{
	struct pubscan_source *source = kvzalloc(sizeof(*source), GFP_KERNEL_ACCOUNT);

	if (!source)
		return NULL;
	if (pubscan_queue_init(&source->queue)) {
		kvfree(source);
		return NULL;
	}
	kref_init(&source->kref);
	source->id = atomic_inc_return(&last_id);
	init_waitqueue_head(&source->wait);
	INIT_DELAYED_WORK(&source->timer, pubscan_source_on_timer);
	mutex_init(&source->attach_lock);
	mutex_init(&source->read_lock);
	spin_lock_init(&source->lock);
	return source;
}

static void pubscan_source_destroy(struct kref *kref)
{
	struct pubscan_source *source = container_of(kref, struct pubscan_source, kref);

	cancel_delayed_work_sync(&source->timer);
	mutex_destroy(&source->read_lock);
	mutex_destroy(&source->attach_lock);
	pubscan_queue_destroy(&source->queue);
	kvfree_sensitive(source, sizeof(*source));
}

void pubscan_source_get(struct pubscan_source *source)
{
	kref_get(&source->kref);
}

void pubscan_source_put(struct pubscan_source *source)
{
	kref_put(&source->kref, pubscan_source_destroy);
}

static int pubscan_source_prepare_attach(struct pubscan_source *source,
					 const struct pubscan_attach *request)
{
	struct pubscan_stream *stream = &source->stream;
	int error = 0;

	spin_lock_irq(&source->lock);
	if (source->closed) {
		error = -EBADF;
	} else if (source->front) {
		error = -EBUSY;
	} else if (!pubscan_framing_is_valid(&stream->framing)) {
		error = -EINVAL;
	} else {
		pubscan_stream_init(stream, &stream->framing, request->transport,
				    pubscan_source_enqueue, source);
		WRITE_ONCE(source->keep, request->flags & PUBSCAN_ATTACH_KEEP);
	}
	spin_unlock_irq(&source->lock);
	return error;
}

int pubscan_source_attach(struct pubscan_source *source, const struct pubscan_front *front,
			  const struct pubscan_attach *request, void *target)
{
	unsigned long flags;
	int error;

	if (request->flags & ~PUBSCAN_ATTACH_KEEP)
		return -EINVAL;
	mutex_lock(&source->attach_lock);
	error = pubscan_source_prepare_attach(source, request);
	if (!error)
		error = front->attach(source, target);
	if (!error) {
		pubscan_source_enter(source, &flags);
		source->front = front;
		pubscan_source_leave(source, flags);
	}
	mutex_unlock(&source->attach_lock);
	return error;
}

void pubscan_source_hang_up(struct pubscan_source *source)
{
	unsigned long flags;
	u64 now = pubscan_source_enter(source, &flags);

	pubscan_stream_advance(&source->stream, now);
	pubscan_stream_cut(&source->stream);
	source->gone = true;
	pubscan_source_leave(source, flags);
	wake_up_interruptible_all(&source->wait);
}

void pubscan_source_status(struct pubscan_source *source, struct pubscan_status *status)
{
	spin_lock_irq(&source->lock);
	*status = (struct pubscan_status){
		.counters = source->stream.counters,
		.source = source->id,
		.state = (source->front ? PUBSCAN_STATE_ATTACHED : 0) |
			 (source->gone ? PUBSCAN_STATE_GONE : 0),
		.queued = pubscan_queue_count(&source->queue),
		.triggers = source->front ? source->triggers : 0,
	};
	if (source->front && source->front->status)
		source->front->status(source, status);
	source->drops_shown = pubscan_source_count_drops(source);
	pubscan_source_show_state(source);
	spin_unlock_irq(&source->lock);
}

/* It takes no lock: whoever wakes the reader still holds that one. */
__poll_t pubscan_source_poll(struct pubscan_source *source)
{
	/* Pairs with the release in pubscan_source_show_state(): the last records come with HUP. */
	__poll_t events = (__force __poll_t)smp_load_acquire(&source->shown_events);

	return pubscan_queue_has_unread(&source->queue) ? events | EPOLLIN | EPOLLRDNORM : events;
}
