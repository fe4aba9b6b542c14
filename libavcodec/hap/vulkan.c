/*
 * Hap decoding with Vulkan compute shaders
 *
 * This file is part of FFmpeg.
 *
 * FFmpeg is free software; you can redistribute it and/or
 * modify it under the terms of the GNU Lesser General Public
 * License as published by the Free Software Foundation; either
 * version 2.1 of the License, or (at your option) any later version.
 *
 * FFmpeg is distributed in the hope that it will be useful,
 * but WITHOUT ANY WARRANTY; without even the implied warranty of
 * MERCHANTABILITY or FITNESS FOR A PARTICULAR PURPOSE.  See the GNU
 * Lesser General Public License for more details.
 *
 * You should have received a copy of the GNU Lesser General Public
 * License along with FFmpeg; if not, write to the Free Software
 * Foundation, Inc., 51 Franklin Street, Fifth Floor, Boston, MA 02110-1301 USA
 */

/**
 * @file
 * The shaders compute each block in integers, and leave the GPU's texture units out. Those round
 * differently on each make, and some GPUs have none for these formats.
 */

#include "libavutil/mem.h"
#include "libavutil/thread.h"

#include "libavcodec/hwaccel_internal.h"
#include "libavcodec/texture/bptc_tables.h"
#include "libavcodec/vulkan_decode.h"
#include "hwaccel.h"

/* A workgroup has an invocation for each of these blocks. */
#define GROUP_WIDTH  16
#define GROUP_HEIGHT  4

#define MAX_PLANES 3

extern const unsigned char ff_hap_s3tc_comp_spv_data[], ff_hap_bc6h_comp_spv_data[], ff_hap_bc7_comp_spv_data[];
extern const unsigned int  ff_hap_s3tc_comp_spv_len,    ff_hap_bc6h_comp_spv_len,    ff_hap_bc7_comp_spv_len;

const FFVulkanDecodeDescriptor ff_vk_dec_hap_desc = {
    .codec_id    = AV_CODEC_ID_HAP,
    .queue_flags = VK_QUEUE_COMPUTE_BIT,
};

/* These two match hap_common.glsl. */
enum { BINDING_PLANES, BINDING_BLOCKS, BINDING_TABLES };

typedef struct PushConstants {
    int32_t width, height;
    int32_t texture_type;
    int32_t has_alpha_texture;
    int32_t is_ideal;
    int32_t is_planar;
} PushConstants;

/* All frame threads share this. */
typedef struct HapVulkanContext {
    FFVulkanShader shader;
    FFVkBuffer bptc_tables;

    /* Threads finish unpacking in any order, so two could otherwise be handed the same command buffer. */
    AVMutex lock;
} HapVulkanContext;

static FFVulkanDecodeShared *shared_context(const AVCodecContext *avctx)
{
    const FFVulkanDecodeContext *dec = avctx->internal->hwaccel_priv_data;

    return dec->shared_ctx;
}

/* Host-visible memory, with another property too if the device offers that. */
static VkMemoryPropertyFlags mappable_memory(const FFVulkanContext *s, VkMemoryPropertyFlags preferred)
{
    VkMemoryPropertyFlags both = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | preferred;

    for (int i = 0; i < s->mprops.memoryTypeCount; i++)
        if ((s->mprops.memoryTypes[i].propertyFlags & both) == both)
            return both;
    return VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
}

/* The bytes of a frame's textures, which lie back to back in the upload buffer. */
static size_t upload_size(const AVCodecContext *avctx)
{
    const enum HapTextureType *types = ff_hap_variants[avctx->profile].textures;
    size_t block_bytes = ff_hap_block_size(types[0]) + (types[1] ? ff_hap_block_size(types[1]) : 0);

    return block_bytes * ff_hap_blocks(avctx->width) * ff_hap_blocks(avctx->height);
}

static int unpack_chunk(AVCodecContext *avctx, void *parsed, int job, int thread)
{
    ff_hap_run_unpacking_job(parsed, job);
    return 0;
}

static int unpack_textures(AVCodecContext *avctx, HapFrame *parsed, FFVkBuffer *upload)
{
    uint8_t *destinations[HAP_MAX_TEXTURES] = { upload->mapped_mem, upload->mapped_mem + parsed->textures[0].size };
    int ret = ff_hap_plan_unpacking(parsed, destinations);

    if (ret < 0)
        return ret;
    avctx->execute2(avctx, unpack_chunk, parsed, NULL, ret);
    if ((ret = ff_hap_check_unpacked(parsed)) < 0)
        return ret;
    return ff_vk_flush_buffer(&shared_context(avctx)->s, upload, 0, VK_WHOLE_SIZE, 1);
}

static int record_commands(FFVulkanDecodeShared *ctx, FFVkExecContext *exec, AVFrame *frame,
                           AVBufferRef *upload, PushConstants *constants)
{
    const AVVkFrame *images = (const AVVkFrame *)frame->data[0];
    HapVulkanContext *hv    = ctx->sd_ctx;
    FFVulkanContext *s      = &ctx->s;
    VkImageView views[AV_NUM_DATA_POINTERS];
    VkImageMemoryBarrier2 barriers[MAX_PLANES];
    int nb_barriers = 0, ret;

    /* Integer views take the bits of half floats as they are, subnormal ones too. */
    if ((ret = ff_vk_exec_add_dep_buf(s, exec, &upload, 1, 1)) < 0 ||
        (ret = ff_vk_exec_add_dep_frame(s, exec, frame, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
                                        VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT)) < 0 ||
        (ret = ff_vk_create_imageviews(s, exec, views, frame, FF_VK_REP_UINT)) < 0)
        return ret;

    /* The images keep their queue family. With any other, the barrier would be half of an ownership transfer. */
    ff_vk_frame_barrier(s, exec, frame, barriers, &nb_barriers,
                        VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
                        VK_ACCESS_2_SHADER_WRITE_BIT, VK_IMAGE_LAYOUT_GENERAL, images->queue_family[0]);
    s->vkfn.CmdPipelineBarrier2(exec->buf, &(VkDependencyInfo){
        .sType                   = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .pImageMemoryBarriers    = barriers,
        .imageMemoryBarrierCount = nb_barriers,
    });

    /* Every descriptor that a shader names must be valid, so a single plane fills all three. */
    for (int i = 0; i < MAX_PLANES; i++)
        ff_vk_shader_update_img(s, exec, &hv->shader, 0, BINDING_PLANES, i, views[constants->is_planar ? i : 0],
                                VK_IMAGE_LAYOUT_GENERAL, VK_NULL_HANDLE);
    ff_vk_shader_update_desc_buffer(s, exec, &hv->shader, 0, BINDING_BLOCKS, 0, (FFVkBuffer *)upload->data,
                                    0, VK_WHOLE_SIZE, VK_FORMAT_UNDEFINED);
    ff_vk_shader_update_desc_buffer(s, exec, &hv->shader, 0, BINDING_TABLES, 0, &hv->bptc_tables,
                                    0, VK_WHOLE_SIZE, VK_FORMAT_UNDEFINED);
    ff_vk_exec_bind_shader(s, exec, &hv->shader);
    ff_vk_shader_update_push_const(s, exec, &hv->shader, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(*constants), constants);
    s->vkfn.CmdDispatch(exec->buf, (ff_hap_blocks(frame->width)  + GROUP_WIDTH  - 1) / GROUP_WIDTH,
                                   (ff_hap_blocks(frame->height) + GROUP_HEIGHT - 1) / GROUP_HEIGHT, 1);
    return 0;
}

static int submit(FFVulkanDecodeShared *ctx, AVFrame *frame, AVBufferRef *upload, PushConstants *constants)
{
    FFVkExecContext *exec = ff_vk_exec_get(&ctx->s, &ctx->exec_pool);
    int ret               = ff_vk_exec_start(&ctx->s, exec);

    if (ret < 0)
        return ret;
    if ((ret = record_commands(ctx, exec, frame, upload, constants)) >= 0)
        return ff_vk_exec_submit(&ctx->s, exec);

    /* The next user of this command buffer waits for its fence, which only a submission signals. */
    ff_vk_exec_discard_deps(&ctx->s, exec);
    ff_vk_exec_submit(&ctx->s, exec);
    return ret;
}

int ff_hap_vulkan_decode(AVCodecContext *avctx, AVFrame *frame, HapFrame *parsed, int ideal)
{
    FFVulkanDecodeShared *ctx = shared_context(avctx);
    HapVulkanContext *hv      = ctx->sd_ctx;
    PushConstants constants   = {
        .width             = frame->width,
        .height            = frame->height,
        .texture_type      = parsed->textures[0].type,
        .has_alpha_texture = parsed->nb_textures > 1,
        .is_ideal          = ideal,
        .is_planar         = avctx->sw_pix_fmt == AV_PIX_FMT_GBRPF32,
    };
    AVBufferRef *upload;
    int ret;

    /* Snappy reads back what it writes, which takes cached memory. The lock guards the pool's creation. */
    ff_mutex_lock(&hv->lock);
    ret = ff_vk_get_pooled_buffer(&ctx->s, &ctx->buf_pool, &upload, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, NULL,
                                  upload_size(avctx), mappable_memory(&ctx->s, VK_MEMORY_PROPERTY_HOST_CACHED_BIT));
    ff_mutex_unlock(&hv->lock);

    if (ret >= 0 && (ret = unpack_textures(avctx, parsed, (FFVkBuffer *)upload->data)) >= 0) {
        ff_mutex_lock(&hv->lock);
        ret = submit(ctx, frame, upload, &constants);
        ff_mutex_unlock(&hv->lock);
    }
    av_buffer_unref(&upload);
    return ret;
}

/* The shaders get the CPU's tables with each byte widened to 32 bits, in the order of hap_bptc.glsl. */
static av_cold int upload_bptc_tables(FFVulkanContext *s, FFVkBuffer *buffer)
{
    static const struct {
        const void *bytes;
        size_t count;
    } tables[] = {
        { ff_bptc_partitions, sizeof(ff_bptc_partitions) },
        { ff_bptc_anchors,    sizeof(ff_bptc_anchors)    },
        { ff_bptc_weights,    sizeof(ff_bptc_weights)    },
        { ff_bc7_modes,       sizeof(ff_bc7_modes)       },
        { ff_bc6h_modes,      sizeof(ff_bc6h_modes)      },
    };
    size_t count = 0;
    uint8_t *mapped;
    int32_t *entry;
    int ret;

    for (int t = 0; t < FF_ARRAY_ELEMS(tables); t++)
        count += tables[t].count;
    if ((ret = ff_vk_create_buf(s, buffer, count * sizeof(*entry), NULL, NULL, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                mappable_memory(s, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT))) < 0 ||
        (ret = ff_vk_map_buffer(s, buffer, &mapped, 0)) < 0)
        return ret;

    entry = (int32_t *)mapped;
    for (int t = 0; t < FF_ARRAY_ELEMS(tables); t++)
        for (size_t i = 0; i < tables[t].count; i++)
            *entry++ = ((const uint8_t *)tables[t].bytes)[i];
    return ff_vk_unmap_buffer(s, buffer, 1);
}

static av_cold int link_shader(FFVulkanContext *s, FFVulkanShader *shader, const HapVariant *variant)
{
    static const FFVulkanDescriptorSetBinding bindings[] = {
        [BINDING_PLANES] = { .type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,  .stages = VK_SHADER_STAGE_COMPUTE_BIT,
                             .elems = MAX_PLANES },
        [BINDING_BLOCKS] = { .type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .stages = VK_SHADER_STAGE_COMPUTE_BIT },
        [BINDING_TABLES] = { .type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, .stages = VK_SHADER_STAGE_COMPUTE_BIT },
    };
    SPEC_LIST_CREATE(specialization, 0, 0)

    ff_vk_shader_load(shader, VK_SHADER_STAGE_COMPUTE_BIT, specialization,
                      (uint32_t[]){ GROUP_WIDTH, GROUP_HEIGHT, 1 }, 0);
    ff_vk_shader_add_push_const(shader, 0, sizeof(PushConstants), VK_SHADER_STAGE_COMPUTE_BIT);
    ff_vk_shader_add_descriptor_set(s, shader, bindings, FF_ARRAY_ELEMS(bindings), 0);

    if (variant->is_float)
        return ff_vk_shader_link(s, shader, ff_hap_bc6h_comp_spv_data, ff_hap_bc6h_comp_spv_len, "main");
    if (variant->textures[0] == HAP_TEXTURE_BC7)
        return ff_vk_shader_link(s, shader, ff_hap_bc7_comp_spv_data, ff_hap_bc7_comp_spv_len, "main");
    return ff_vk_shader_link(s, shader, ff_hap_s3tc_comp_spv_data, ff_hap_s3tc_comp_spv_len, "main");
}

static av_cold void free_context(FFVulkanDecodeShared *ctx)
{
    HapVulkanContext *hv = ctx->sd_ctx;

    ff_vk_shader_free(&ctx->s, &hv->shader);
    ff_vk_free_buf(&ctx->s, &hv->bptc_tables);
    ff_mutex_destroy(&hv->lock);
    av_freep(&ctx->sd_ctx);
}

static av_cold int create_context(AVCodecContext *avctx, FFVulkanDecodeShared *ctx)
{
    HapVulkanContext *hv;
    int ret;

    if (upload_size(avctx) > ctx->s.props.properties.limits.maxStorageBufferRange) {
        av_log(avctx, AV_LOG_WARNING, "The device cannot bind a frame's %zu bytes of texture\n", upload_size(avctx));
        return AVERROR(ENOTSUP);
    }
    if (!(hv = av_mallocz(sizeof(*hv))))
        return AVERROR(ENOMEM);
    if ((ret = ff_mutex_init(&hv->lock, NULL))) {
        av_free(hv);
        return AVERROR(ret);
    }
    ctx->sd_ctx      = hv;
    ctx->sd_ctx_free = free_context;

    if ((ret = upload_bptc_tables(&ctx->s, &hv->bptc_tables)) < 0 ||
        (ret = link_shader(&ctx->s, &hv->shader, &ff_hap_variants[avctx->profile])) < 0)
        return ret;
    return ff_vk_shader_register_exec(&ctx->s, &ctx->exec_pool, &hv->shader);
}

static av_cold int hap_vulkan_init(AVCodecContext *avctx)
{
    int ret = ff_vk_decode_init(avctx);

    if (ret < 0 || (ret = create_context(avctx, shared_context(avctx))) < 0)
        ff_vk_decode_uninit(avctx);
    return ret;
}

static av_cold int check_image_size(AVCodecContext *avctx, AVBufferRef *device)
{
    AVHWFramesConstraints *limits = av_hwdevice_get_hwframe_constraints(device, NULL);
    int ret = 0;

    if (!limits)
        return AVERROR(ENOMEM);
    if (avctx->width > limits->max_width || avctx->height > limits->max_height) {
        av_log(avctx, AV_LOG_WARNING, "The device takes pictures of at most %dx%d\n",
               limits->max_width, limits->max_height);
        ret = AVERROR(ENOTSUP);
    }
    av_hwframe_constraints_free(&limits);
    return ret;
}

static av_cold int hap_vulkan_frame_params(AVCodecContext *avctx, AVBufferRef *frames_ref)
{
    AVHWFramesContext *frames = (AVHWFramesContext *)frames_ref->data;
    int ret;

    if ((ret = check_image_size(avctx, frames->device_ref)) < 0 ||
        (ret = ff_vk_frame_params(avctx, frames_ref)) < 0)
        return ret;
    /* Vulkan filters work on the whole image, so it must not have the padding of the last blocks. */
    frames->width  = avctx->width;
    frames->height = avctx->height;
    return 0;
}

const FFHWAccel ff_hap_vulkan_hwaccel = {
    .p.name                = "hap_vulkan",
    .p.type                = AVMEDIA_TYPE_VIDEO,
    .p.id                  = AV_CODEC_ID_HAP,
    .p.pix_fmt             = AV_PIX_FMT_VULKAN,
    .priv_data_size        = sizeof(FFVulkanDecodeContext),
    .frame_params          = hap_vulkan_frame_params,
    .init                  = hap_vulkan_init,
    .update_thread_context = ff_vk_update_thread_context,
    .uninit                = ff_vk_decode_uninit,
    .caps_internal         = HWACCEL_CAP_ASYNC_SAFE | HWACCEL_CAP_THREAD_SAFE,
};
