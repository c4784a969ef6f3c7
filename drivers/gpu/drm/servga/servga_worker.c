// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker, which runs the pipeline outside the commit path
 *
 * It wakes for damage, received bytes or a deadline. Each run gives the pipeline the bytes, the
 * frame and the time, then publishes a status for sysfs and the connector.
 */

#include <linux/ktime.h>

#include "servga_drv.h"

/*
 * The kernel's console may be on the display's UART, and another processor goes on running while a
 * panic is printed. Any packet would make the display discard that text as noise. So during an oops
 * nothing is sent, and the worker looks again after this long.
 */
#define OOPS_PAUSE_MS	100

static u64 servga_now(void)
{
	return ktime_to_ms(ktime_get());
}

/* Returns the status that the worker last published. */
struct servga_status servga_status(struct servga_device *sdev)
{
	struct servga_status status;

	mutex_lock(&sdev->status_lock);
	status = sdev->status;
	mutex_unlock(&sdev->status_lock);
	return status;
}

/*
 * Copies the pipeline's state to where sysfs and the connector can read it. The connector becomes
 * disconnected only after a long absence, so that a reset or a brief fault causes no hotplug.
 */
static void servga_worker_publish(struct servga_device *sdev)
{
	const struct servga_pipeline *pipeline = sdev->pipeline;
	const struct servga_display *connected = servga_pipeline_connected(pipeline);
	struct servga_status old = servga_status(sdev), new = {
		.display = connected ?: old.display,
		.presence = connected ? connector_status_connected : old.presence,
		.mode = pipeline->encoder->mode,
		.flash = pipeline->flash.state,
		.recalled = pipeline->flash.recalled,
		.stored = pipeline->flash.stored,
		.slots = pipeline->flash.slots,
		.counters = pipeline->link.wire.counters,
		.shown = pipeline->shown_serial,
		.connected = !!connected,
		.blind = connected && pipeline->link.stream.blind,
		.baud = pipeline->link.wire.baud,
		.version = pipeline->link.version,
		.features = pipeline->link.features & U16_MAX,
		.speed = pipeline->link.limits.speed,
		.cell_height = pipeline->encoder->cell_height,
		.losses = pipeline->encoder->losses,
	};
	bool hotplug;

	memcpy(new.about, pipeline->link.about, sizeof(new.about));
	if (pipeline->link.absent && new.presence == connector_status_connected)
		new.presence = connector_status_disconnected;
	if (new.recalled != old.recalled)
		servga_fbdev_cover_changed(sdev);
	hotplug = new.display != old.display || new.presence != old.presence;

	mutex_lock(&sdev->status_lock);
	if (sdev->request.pending) {
		new.flash = SERVGA_FLASH_BUSY;
		new.stored = 0;
	}
	sdev->status = new;
	if (hotplug)
		queue_work(system_freezable_wq, &sdev->hotplug);
	mutex_unlock(&sdev->status_lock);

	if (connected)
		complete_all(&sdev->detected);
	if (new.shown != old.shown) {
		sysfs_notify(&sdev->drm.dev->kobj, NULL, "frame_shown");
		sysfs_notify(&sdev->card->kobj, NULL, "frame_shown");
	}
}

static void servga_worker_keep_alive(struct work_struct *work)
{
	struct servga_device *sdev = container_of(work, struct servga_device, keep_alive.work);
	u64 now = servga_now(), next = now + OOPS_PAUSE_MS;

	if (!oops_in_progress)
		next = servga_link_keep_alive(&sdev->pipeline->link, now);
	if (next != U64_MAX)
		schedule_delayed_work(&sdev->keep_alive, msecs_to_jiffies(next - now));
}

/* Keeps the display's session from timing out for as long as the worker is @busy. */
static void servga_worker_set_busy(void *data, bool busy)
{
	struct servga_device *sdev = data;

	if (busy)
		servga_worker_keep_alive(&sdev->keep_alive.work);
	else
		cancel_delayed_work_sync(&sdev->keep_alive);
}

/* Gives the encoder the newest frame, once drawing has paused. Returns when to call again. */
static u64 servga_worker_read(struct servga_device *sdev)
{
	u64 started = servga_now(), due;

	mutex_lock(&sdev->frame_lock);
	due = servga_debounce_due(&sdev->debounce);
	if (due > started && !servga_pipeline_is_stale(sdev->pipeline)) {
		mutex_unlock(&sdev->frame_lock);
		return due;
	}
	servga_pipeline_read(sdev->pipeline, &sdev->frame);
	sdev->debounce.pending = false;
	mutex_unlock(&sdev->frame_lock);

	servga_pipeline_analyse(sdev->pipeline);

	mutex_lock(&sdev->frame_lock);
	servga_debounce_throttle(&sdev->debounce, started, servga_now());
	mutex_unlock(&sdev->frame_lock);

	/* Any damage that arrived meanwhile has requeued the worker. */
	return U64_MAX;
}

static void servga_worker_drain_rx(struct servga_device *sdev)
{
	unsigned int left = kfifo_len(&sdev->received);
	u8 byte;

	while (left-- && kfifo_get(&sdev->received, &byte))
		servga_link_receive(&sdev->pipeline->link, &byte, 1, servga_now());
}

static void servga_worker_start_flash(struct servga_device *sdev)
{
	struct servga_flash_request *request = &sdev->request;

	mutex_lock(&sdev->status_lock);
	if (request->pending)
		servga_flash_begin(&sdev->pipeline->flash, &sdev->pipeline->link, request->job,
				   request->slot, request->picture);
	request->pending = false;
	mutex_unlock(&sdev->status_lock);
}

static void servga_worker_renegotiate(struct servga_device *sdev)
{
	unsigned int baud;

	mutex_lock(&sdev->status_lock);
	baud = sdev->renegotiate ? sdev->max_speed : 0;
	sdev->renegotiate = false;
	mutex_unlock(&sdev->status_lock);

	if (baud)
		servga_link_renegotiate(&sdev->pipeline->link, baud);
}

/* Returns false, and has the worker run again later, if it must not use the link now. */
static bool servga_worker_may_send(struct servga_device *sdev)
{
	if (!oops_in_progress)
		return true;
	mod_delayed_work(sdev->queue, &sdev->timer, msecs_to_jiffies(OOPS_PAUSE_MS));
	return false;
}

static void servga_worker_run(struct servga_device *sdev)
{
	u64 next = U64_MAX, now;

	if (smp_load_acquire(&sdev->stopped)) /* pairs with servga_worker_start() */
		return;
	if (!servga_worker_may_send(sdev))
		return;
	servga_worker_drain_rx(sdev);

	/* Allocating and encoding can be slow, and so can a commit that holds frame_lock. */
	servga_worker_set_busy(sdev, true);
	/* If this fails, the display works on as the older kind, and the next run tries again. */
	if (servga_pipeline_lacks_room(sdev->pipeline))
		servga_make_room(sdev, sdev->expected->successor);
	if (servga_link_is_up(&sdev->pipeline->link))
		next = servga_worker_read(sdev);
	servga_worker_set_busy(sdev, false);
	if (!servga_worker_may_send(sdev))
		return;

	/* Do not time out on a reply that has arrived meanwhile. */
	servga_worker_drain_rx(sdev);
	servga_worker_renegotiate(sdev);
	servga_worker_start_flash(sdev);
	now = servga_now();
	next = min(next, servga_pipeline_run(sdev->pipeline, now));
	servga_log_changes(sdev);
	servga_worker_publish(sdev);

	mod_delayed_work(sdev->queue, &sdev->timer, next > now ? msecs_to_jiffies(next - now) : 0);
}

static void servga_worker_kick(struct work_struct *work)
{
	servga_worker_run(container_of(work, struct servga_device, kick));
}

static void servga_worker_timer(struct work_struct *work)
{
	servga_worker_run(container_of(to_delayed_work(work), struct servga_device, timer));
}

/**
 * servga_worker_damage() - Tell the worker that the frame has changed
 * @sdev: the device, with &servga_device.frame_lock held
 * @pixels: how many pixels were damaged
 */
void servga_worker_damage(struct servga_device *sdev, unsigned int pixels)
{
	lockdep_assert_held(&sdev->frame_lock);

	if (!sdev->debounce.pending)
		queue_work(sdev->queue, &sdev->kick);
	servga_debounce_add(&sdev->debounce, pixels, servga_now());
	sdev->frame.serial++;
}

/**
 * struct servga_call - A function that waits to be run by the worker
 * @work: runs it
 * @sdev: the device
 * @func: the function
 * @data: its second argument
 * @result: what it returned
 */
struct servga_call {
	struct work_struct work;
	struct servga_device *sdev;
	int (*func)(struct servga_pipeline *pipeline, void *data);
	void *data;
	int result;
};

static void servga_worker_run_call(struct work_struct *work)
{
	struct servga_call *call = container_of(work, struct servga_call, work);

	/* Pairs with servga_worker_start() */
	if (!smp_load_acquire(&call->sdev->stopped))
		call->result = call->func(call->sdev->pipeline, call->data);
	servga_worker_run(call->sdev);
}

/*
 * Calls a function while the pipeline is at rest, and returns its result. Only a system call may do
 * so: the queue freezes during a suspend, and any other caller could wait for ever.
 */
int servga_worker_call(struct servga_device *sdev, int (*func)(struct servga_pipeline *, void *),
		       void *data)
{
	struct servga_call call = { .sdev = sdev, .func = func, .data = data, .result = -ENODEV };

	INIT_WORK_ONSTACK(&call.work, servga_worker_run_call);
	mutex_lock(&sdev->call_lock);
	queue_work(sdev->queue, &call.work);
	flush_work(&call.work);
	mutex_unlock(&sdev->call_lock);
	destroy_work_on_stack(&call.work);
	return call.result;
}

/* Runs a request from sysfs. It counts as a frame, so that user space can wait on frame_shown. */
void servga_worker_request(struct servga_device *sdev)
{
	mutex_lock(&sdev->frame_lock);
	servga_worker_damage(sdev, 0);
	mutex_unlock(&sdev->frame_lock);
	queue_work(sdev->queue, &sdev->kick);
}

/* Queues bytes from the port. No display sends enough to fill the FIFO; any excess is dropped. */
void servga_worker_receive(struct servga_device *sdev, const u8 *data, size_t size)
{
	kfifo_in(&sdev->received, data, size);
	queue_work(sdev->queue, &sdev->kick);
}

/* Tells the worker that the port has room again. Any context may call this. */
void servga_worker_writable(struct servga_device *sdev)
{
	/* The link queues bytes here before it tries to write them, so no wakeup is missed. */
	if (READ_ONCE(sdev->pipeline->link.wire.backlog_size))
		queue_work(sdev->queue, &sdev->kick);
}

/*
 * Waits for a run in progress, but not for one that is only queued. The queue may be frozen: USB
 * unbinds an adapter that it cannot resume before anything is thawed.
 */
static void servga_worker_cancel(struct servga_device *sdev)
{
	cancel_work_sync(&sdev->kick);
	cancel_delayed_work_sync(&sdev->timer);
}

/* The port is closed by now. It may have queued the stopped worker, and the queue must be empty. */
static void servga_worker_destroy(void *data)
{
	struct servga_device *sdev = data;

	servga_worker_cancel(sdev);
	destroy_workqueue(sdev->queue);
}

/* Initialises the worker, which reports @display and does nothing until servga_worker_start(). */
int servga_worker_init(struct servga_device *sdev, const struct servga_display *display)
{
	struct device *dev = sdev->drm.dev;

	mutex_init(&sdev->frame_lock);
	mutex_init(&sdev->status_lock);
	mutex_init(&sdev->call_lock);
	init_completion(&sdev->detected);
	INIT_KFIFO(sdev->received);
	INIT_WORK(&sdev->kick, servga_worker_kick);
	INIT_DELAYED_WORK(&sdev->timer, servga_worker_timer);
	INIT_DELAYED_WORK(&sdev->keep_alive, servga_worker_keep_alive);
	sdev->pipeline->set_busy = servga_worker_set_busy;
	sdev->pipeline->owner = sdev;
	sdev->stopped = true;
	sdev->frame.serial = 1;
	sdev->status.display = display;
	sdev->status.presence = connector_status_unknown;
	sdev->debounce.pending = true;

	sdev->queue = alloc_ordered_workqueue("servga-%s", WQ_FREEZABLE, dev_name(dev));
	if (!sdev->queue)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, servga_worker_destroy, sdev);
}

void servga_worker_start(struct servga_device *sdev)
{
	/* The port may already be queueing the worker, which must see an initialised pipeline. */
	smp_store_release(&sdev->stopped, false);
	queue_work(sdev->queue, &sdev->kick);
}

/* Stops the worker. The link is then the caller's to close. */
void servga_worker_stop(struct servga_device *sdev)
{
	mutex_lock(&sdev->call_lock);
	WRITE_ONCE(sdev->stopped, true);
	mutex_unlock(&sdev->call_lock);
	servga_worker_cancel(sdev);
	cancel_work_sync(&sdev->hotplug);
}
