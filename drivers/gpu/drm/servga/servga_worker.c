// SPDX-License-Identifier: GPL-2.0-only
/* The worker: it gives the pipe its bytes, frames and time */

#include <linux/ktime.h>

#include <drm/drm_print.h>

#include "servga_drv.h"

static u64 servga_now(void)
{
	return ktime_to_ms(ktime_get());
}

/* Says a thing once in the life of the device: on its own console, a message is damage. */
static bool servga_flush_is_news(struct servga_device *sdev, enum servga_news news)
{
	return test_bit(news, &sdev->pipe->link.news) && !__test_and_set_bit(news, &sdev->told);
}

static void servga_flush_tell(struct servga_device *sdev)
{
	const struct servga_link *link = &sdev->pipe->link;
	struct drm_device *drm = &sdev->drm;

	if (servga_flush_is_news(sdev, SERVGA_NEWS_SILENT))
		drm_warn(drm, "no display answers on %s at %u baud; still trying\n",
			 sdev->port_name, link->stream.baud);
	if (servga_flush_is_news(sdev, SERVGA_NEWS_STRANGER))
		drm_warn(drm, "what answers on %s at %u baud is no display: an echo or a getty?\n",
			 sdev->port_name, link->stream.baud);
	if (servga_flush_is_news(sdev, SERVGA_NEWS_BLIND))
		drm_notice(drm, "no display answers on %s at %u baud; sending blind\n",
			   sdev->port_name, link->stream.baud);
	if (servga_flush_is_news(sdev, SERVGA_NEWS_UNUSABLE))
		drm_warn(drm, "the display on %s offers no cell mode that this driver can use\n",
			 sdev->port_name);
	if (link->state == SERVGA_LINK_UP && servga_flush_is_news(sdev, SERVGA_NEWS_SLOWER))
		drm_notice(drm, "%s failed at a higher rate and runs at %u baud; see max-speed\n",
			   sdev->port_name, servga_link_baud(link));
	if (servga_flush_is_news(sdev, SERVGA_NEWS_NOISY))
		drm_notice(drm, "%s keeps losing bytes: a bad cable, or a console on it too?\n",
			   sdev->port_name);
}

/* Returns the worker's state as it last published it. */
struct servga_status servga_status(struct servga_device *sdev)
{
	struct servga_status status;

	mutex_lock(&sdev->status_lock);
	status = sdev->status;
	mutex_unlock(&sdev->status_lock);
	return status;
}

/* A reset or a moment's trouble is not worth a hotplug event, so only a long absence counts. */
static void servga_flush_publish(struct servga_device *sdev)
{
	const struct servga_pipe *pipe = sdev->pipe;
	const struct servga_display *found = servga_pipe_found(pipe);
	struct servga_status old = servga_status(sdev), new = {
		.display = found ?: old.display,
		.presence = found ? connector_status_connected : old.presence,
		.mode = pipe->plan.mode,
		.flash = pipe->flash.state,
		.stored = pipe->flash.stored,
		.slots = pipe->flash.slots,
		.counters = pipe->link.line.counters,
		.shown = pipe->shown,
		.connected = !!found,
		.blind = found && pipe->link.stream.blind,
		.baud = servga_link_baud(&pipe->link),
		.version = pipe->link.version,
		.cell_height = pipe->picture.goal.grid.height,
	};
	bool replugged;

	if (pipe->link.absent && new.presence == connector_status_connected)
		new.presence = connector_status_disconnected;
	replugged = new.display != old.display || new.presence != old.presence;

	mutex_lock(&sdev->status_lock);
	if (sdev->order.pending) {
		new.flash = SERVGA_FLASH_BUSY;
		new.stored = 0;
	}
	sdev->status = new;
	if (replugged)
		queue_work(system_freezable_wq, &sdev->hotplug);
	mutex_unlock(&sdev->status_lock);

	if (found)
		complete_all(&sdev->found);
	if (new.shown != old.shown)
		sysfs_notify(&sdev->drm.dev->kobj, NULL, "frame_shown");
}

/* Reads the newest frame if its damage has settled. Returns when to look again. */
static u64 servga_flush_read(struct servga_device *sdev)
{
	u64 started = servga_now(), due;

	mutex_lock(&sdev->frame_lock);
	due = servga_settle_due(&sdev->settle);
	if (due > started && !servga_pipe_is_stale(sdev->pipe)) {
		mutex_unlock(&sdev->frame_lock);
		return due;
	}
	servga_pipe_read(sdev->pipe, &sdev->frame);
	sdev->settle.pending = false;
	mutex_unlock(&sdev->frame_lock);

	servga_pipe_fit(sdev->pipe);

	mutex_lock(&sdev->frame_lock);
	servga_settle_rest(&sdev->settle, started, servga_now());
	mutex_unlock(&sdev->frame_lock);

	/* Damage that came in meanwhile has queued the worker again. */
	return U64_MAX;
}

static void servga_flush_listen(struct servga_device *sdev)
{
	unsigned int left = kfifo_len(&sdev->received);
	u8 byte;

	while (left-- && kfifo_get(&sdev->received, &byte))
		servga_link_receive(&sdev->pipe->link, &byte, 1, servga_now());
}

static void servga_flush_take_order(struct servga_device *sdev)
{
	struct servga_order *order = &sdev->order;

	mutex_lock(&sdev->status_lock);
	if (order->pending)
		servga_flash_begin(&sdev->pipe->flash, &sdev->pipe->link, order->job, order->slot,
				   order->picture);
	order->pending = false;
	mutex_unlock(&sdev->status_lock);
}

static void servga_flush(struct servga_device *sdev)
{
	u64 next = U64_MAX, now;

	if (smp_load_acquire(&sdev->stopped)) /* pairs with servga_flush_start() */
		return;

	servga_flush_listen(sdev);
	if (servga_link_is_up(&sdev->pipe->link)) {
		next = servga_flush_read(sdev);
		/* That may have taken long, and an answer that is waiting is not overdue. */
		servga_flush_listen(sdev);
	}

	servga_flush_take_order(sdev);
	now = servga_now();
	next = min(next, servga_pipe_run(sdev->pipe, now));
	servga_flush_tell(sdev);
	servga_flush_publish(sdev);

	mod_delayed_work(sdev->queue, &sdev->timer, next > now ? msecs_to_jiffies(next - now) : 0);
}

static void servga_flush_kick(struct work_struct *work)
{
	servga_flush(container_of(work, struct servga_device, kick));
}

static void servga_flush_timer(struct work_struct *work)
{
	servga_flush(container_of(to_delayed_work(work), struct servga_device, timer));
}

/**
 * servga_flush_frame() - Tell the worker that the frame has changed
 * @sdev: the device, with &servga_device.frame_lock held
 * @pixels: how many pixels were damaged
 */
void servga_flush_frame(struct servga_device *sdev, unsigned int pixels)
{
	lockdep_assert_held(&sdev->frame_lock);

	if (!sdev->settle.pending)
		queue_work(sdev->queue, &sdev->kick);
	servga_settle_add(&sdev->settle, pixels, servga_now());
	sdev->frame.serial++;
}

/* Takes bytes from the port. No display sends enough to fill the queue; the excess is dropped. */
void servga_flush_receive(struct servga_device *sdev, const u8 *data, size_t size)
{
	kfifo_in(&sdev->received, data, size);
	queue_work(sdev->queue, &sdev->kick);
}

static void servga_flush_destroy(void *queue)
{
	destroy_workqueue(queue);
}

/* Prepares the worker, stopped. */
int servga_flush_init(struct servga_device *sdev)
{
	struct device *dev = sdev->drm.dev;

	mutex_init(&sdev->frame_lock);
	mutex_init(&sdev->status_lock);
	init_completion(&sdev->found);
	INIT_KFIFO(sdev->received);
	INIT_WORK(&sdev->kick, servga_flush_kick);
	INIT_DELAYED_WORK(&sdev->timer, servga_flush_timer);
	sdev->stopped = true;
	sdev->frame.serial = 1;
	sdev->status.display = sdev->kind;
	sdev->status.presence = connector_status_unknown;
	sdev->settle.pending = true;

	sdev->queue = alloc_ordered_workqueue("servga-%s", WQ_FREEZABLE, dev_name(dev));
	if (!sdev->queue)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, servga_flush_destroy, sdev->queue);
}

void servga_flush_start(struct servga_device *sdev)
{
	/* The port may already be queueing the worker, which must see the pipe whole. */
	smp_store_release(&sdev->stopped, false);
	queue_work(sdev->queue, &sdev->kick);
}

/* Stops the worker and ends the link. */
void servga_flush_stop(struct servga_device *sdev)
{
	WRITE_ONCE(sdev->stopped, true);
	flush_workqueue(sdev->queue);
	cancel_delayed_work_sync(&sdev->timer);
	cancel_work_sync(&sdev->hotplug);
	servga_link_close(&sdev->pipe->link);
}
