// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel log's messages about a display's connection
 *
 * The link and the encoders also build outside the kernel, so they log nothing themselves. After
 * each of the worker's runs, this file compares their state with what it last reported. Warnings
 * are always printed, and the rest with drm.debug=0x2.
 *
 * Nothing here is logged for every frame or packet: if the display is the console, each message
 * causes another frame. servga_trace.h has tracepoints for those.
 */

#include <drm/drm_print.h>

#include "servga_drv.h"

/* Returns true once per device for an event that has occurred. */
static bool servga_log_is_new(struct servga_device *sdev, enum servga_link_event event)
{
	return test_bit(event, &sdev->pipeline->link.events) &&
	       !__test_and_set_bit(event, &sdev->logged.events);
}

static void servga_log_warnings(struct servga_device *sdev)
{
	const struct servga_link *link = &sdev->pipeline->link;
	struct drm_device *drm = &sdev->drm;

	if (servga_log_is_new(sdev, SERVGA_EVENT_WRONG_BAUD))
		drm_warn(drm, "%s runs at %u baud and cannot make the %u that the %s display needs\n",
			 sdev->port_name, link->wire.baud, link->stream.baud, sdev->expected->name);
	if (servga_log_is_new(sdev, SERVGA_EVENT_SILENT))
		drm_warn(drm, "no display answers on %s at %u baud; still trying\n",
			 sdev->port_name, link->wire.baud);
	if (servga_log_is_new(sdev, SERVGA_EVENT_UNRECOGNISED))
		drm_warn(drm, "what answers on %s at %u baud is no display: an echo or a getty?\n",
			 sdev->port_name, link->wire.baud);
	if (servga_log_is_new(sdev, SERVGA_EVENT_BLIND))
		drm_notice(drm, "no display answers on %s at %u baud; sending blind\n",
			   sdev->port_name, link->wire.baud);
	if (servga_log_is_new(sdev, SERVGA_EVENT_UNUSABLE))
		drm_warn(drm, "the display on %s offers no %s mode that this driver can use\n",
			 sdev->port_name, servga_link_needs_pixels(link->info) ? "pixel" : "cell");
	if (link->state == SERVGA_LINK_UP && servga_log_is_new(sdev, SERVGA_EVENT_SLOWER))
		drm_notice(drm, "%s failed at a higher rate and runs at %u baud; see max-speed\n",
			   sdev->port_name, link->wire.baud);
	if (servga_log_is_new(sdev, SERVGA_EVENT_NOISY))
		drm_notice(drm, "%s keeps losing bytes: a bad cable, or a console on it too?\n",
			   sdev->port_name);
}

static void servga_log_connection(struct servga_device *sdev)
{
	const struct servga_display *connected = servga_pipeline_connected(sdev->pipeline);
	const struct servga_link *link = &sdev->pipeline->link;
	const struct servga_counters *now = &link->wire.counters;
	struct servga_logged *logged = &sdev->logged;
	struct drm_device *drm = &sdev->drm;

	if (logged->connected && (!connected || now->connects != logged->counters.connects))
		drm_dbg(drm, "link down\n");
	/* The count is already 1 when the first greeting is sent. */
	if (link->stream.failed_greetings > max(logged->failed_greetings, 1U))
		drm_dbg(drm, "greeting unanswered at %u baud; %llu bytes received in all\n",
			link->wire.baud, now->bytes_received);
	if (link->idents != logged->idents)
		drm_dbg(drm, "greeting answered with IDENT %*phN\n", SERVGA_ID_SIZE_MAX,
			link->ident);
	if (connected && now->connects != logged->counters.connects)
		drm_dbg(drm, "link up to the %s display at %u baud, %s packets\n", connected->name,
			link->wire.baud, servga_link_is_streaming(link) ? "without" : "with");

	logged->connected = connected;
	logged->failed_greetings = link->stream.failed_greetings;
	logged->idents = link->idents;
}

static void servga_log_errors(struct servga_device *sdev)
{
	const struct servga_counters *now = &sdev->pipeline->link.wire.counters;
	const struct servga_counters *before = &sdev->logged.counters;
	struct drm_device *drm = &sdev->drm;

	if (now->resyncs != before->resyncs)
		drm_dbg(drm, "a packet or a reply was lost or damaged; resynchronising\n");
	if (now->packets_resent != before->packets_resent)
		drm_dbg(drm, "retransmitting %llu packets\n",
			now->packets_resent - before->packets_resent);
	if (now->audits_failed != before->audits_failed)
		drm_dbg(drm, "audit failed: the display's checksum of its memory is wrong; repainting\n");
}

/* Logs what has happened since the last call. Only the worker may call this. */
void servga_log_changes(struct servga_device *sdev)
{
	const struct servga_mode *mode = sdev->pipeline->encoder->mode;

	servga_log_warnings(sdev);
	servga_log_connection(sdev);
	servga_log_errors(sdev);
	if (mode != sdev->logged.mode)
		drm_dbg(&sdev->drm, "mode %ux%u: the display's number %u, gamut %u, palette bits %u\n",
			mode->width, mode->lines, mode->number, mode->gamut, mode->palette_bits);

	sdev->logged.mode = mode;
	sdev->logged.counters = sdev->pipeline->link.wire.counters;
}
