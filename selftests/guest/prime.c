// SPDX-License-Identifier: GPL-2.0-only
/* Buffers from other drivers. With more than 4 GB, a DMA mapping would need a bounce buffer. */

#include <linux/dma-buf.h>
#include <linux/dma-heap.h>
#include <sys/ioctl.h>

#include "client.h"
#include "harness.h"
#include "rig/scenes.h"

#define HEAP	"/dev/dma_heap/system"

static struct canvas canvas;

static int from_heap(struct client *client)
{
	struct dma_heap_allocation_data data = { .len = client->dumb.size, .fd_flags = O_RDWR };

	return ioctl(open(HEAP, O_RDONLY), DMA_HEAP_IOCTL_ALLOC, &data) ? -1 : (int)data.fd;
}

static int from_card(int card, struct drm_mode_create_dumb dumb)
{
	int fd = -1;

	if (!drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		drmPrimeHandleToFD(card, dumb.handle, DRM_RDWR, &fd);
	close(card);
	return fd;
}

static int from_vgem(struct client *client)
{
	shell("modprobe vgem");
	return from_card(must_open("/dev/dri/card1"), client->dumb);
}

static int from_itself(struct client *client)
{
	return from_card(must_open("/dev/dri/card0"), client->dumb);
}

static bool paint(struct client *client, int fd, bool synced)
{
	struct dma_buf_sync start = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW };
	struct dma_buf_sync end = { DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW };

	if (synced && ioctl(fd, DMA_BUF_IOCTL_SYNC, &start))
		return false;
	client_store(client, &canvas);
	return !synced || !ioctl(fd, DMA_BUF_IOCTL_SYNC, &end);
}

FIXTURE(import) {
};

FIXTURE_VARIANT(import) {
	int (*export)(struct client *client);
	bool synced;
};

FIXTURE_VARIANT_ADD(import, heap) { from_heap, true };
FIXTURE_VARIANT_ADD(import, heap_unsynced) { from_heap, false };
FIXTURE_VARIANT_ADD(import, vgem) { from_vgem, true };
FIXTURE_VARIANT_ADD(import, own) { from_itself, true };

FIXTURE_SETUP(import)
{
	ASSERT_GT(shell_number("awk '/MemTotal/ { print $2 }' /proc/meminfo"), 4 << 20);
	console_reset();
}

FIXTURE_TEARDOWN(import)
{
	EXPECT_TRUE(eventually("tail -n 1 /sys/kernel/debug/dma_buf/bufinfo | grep 'Total 0 obj'"));
}

TEST_F(import, is_painted_and_shown)
{
	struct client client;
	int fd;

	if (variant->export == from_heap && access(HEAP, F_OK))
		SKIP(return, "the kernel has no heaps");

	client_open(&client, DRM_FORMAT_XRGB8888);
	fd = variant->export(&client);
	ASSERT_EQ(0, drmPrimeFDToHandle(client.fd, fd, &client.dumb.handle));
	ASSERT_EQ(0, client_add_fb(&client, DRM_FORMAT_XRGB8888, &client.fb));
	munmap(client.map, client.dumb.size);
	client.map = mmap(NULL, client.dumb.size, PROT_WRITE, MAP_SHARED, fd, 0);
	ASSERT_NE(MAP_FAILED, client.map);

	for (int round = 0; round < 2; round++) {
		(round ? scene_checkerboard : scene_colour_bars)(&canvas);
		ASSERT_TRUE(paint(&client, fd, variant->synced));
		ASSERT_EQ(0, round ? drmModeDirtyFB(client.fd, client.fb, NULL, 0) :
				     client_show(&client, client.fb));
		EXPECT_EQ(0, monitor_mismatches(&canvas));
	}
	close(fd);
	client_close(&client);
}

TEST_HARNESS_MAIN
