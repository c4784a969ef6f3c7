// SPDX-License-Identifier: GPL-2.0-only
/*
 * dma-buf import without a DMA mapping, for kernels that lack drm_gem_shmem_prime_import_no_map()
 *
 * The driver reads buffers with the CPU, and a serial port has no DMA mask. A mapping would warn,
 * or above 4 GB use a bounce buffer, whose stale copy then overwrites what the client has drawn.
 */

#include <linux/dma-buf.h>
#include <linux/module.h>

#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#include "servga_compat.h"

#if !SERVGA_HAS_IMPORT_NO_MAP

struct drm_gem_object *servga_prime_import(struct drm_device *drm, struct dma_buf *buffer)
{
	struct dma_buf_attachment *attachment;
	struct drm_gem_object *gem = buffer->priv;

	/* The helper maps nothing for a buffer that this device has exported. */
	if (buffer->ops->release == drm_gem_dmabuf_release && gem->dev == drm)
		return drm_gem_prime_import(drm, buffer);
	/*
	 * Attaching would map a dynamic exporter's buffer. If refused, compositors copy it instead.
	 */
	if (buffer->ops->pin)
		return ERR_PTR(-EOPNOTSUPP);

	attachment = dma_buf_attach(buffer, drm->dev);
	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	gem = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(gem)) {
		dma_buf_detach(buffer, attachment);
		return gem;
	}
	get_dma_buf(buffer);
	gem->import_attach = attachment;
	gem->resv = buffer->resv;
	return gem;
}

/* MODULE_IMPORT_NS() takes a string only from 6.13. */
MODULE_INFO(import_ns, "DMA_BUF");

#endif
