// A block device on the memory-mapped transport of virtio 1.1.
#pragma once

#include "types.h"

// Registers, as offsets from VIRTIO0. First, what the device is:
#define VIRTIO_MMIO_MAGIC_VALUE 0x000
#define VIRTIO_MMIO_VERSION 0x004
#define VIRTIO_MMIO_DEVICE_ID 0x008
#define VIRTIO_MAGIC 0x74726976 // "virt"
#define VIRTIO_VERSION_MODERN 2
#define VIRTIO_DEVICE_BLOCK 2

// Agreeing on how to talk:
#define VIRTIO_MMIO_DRIVER_FEATURES 0x020
#define VIRTIO_MMIO_STATUS 0x070
#define VIRTIO_CONFIG_S_ACKNOWLEDGE 1
#define VIRTIO_CONFIG_S_DRIVER 2
#define VIRTIO_CONFIG_S_DRIVER_OK 4
#define VIRTIO_CONFIG_S_FEATURES_OK 8

// Describing the queue. An address takes two registers, low half first:
#define VIRTIO_MMIO_QUEUE_SEL 0x030
#define VIRTIO_MMIO_QUEUE_NUM_MAX 0x034
#define VIRTIO_MMIO_QUEUE_NUM 0x038
#define VIRTIO_MMIO_QUEUE_READY 0x044
#define VIRTIO_MMIO_QUEUE_DESC_LOW 0x080
#define VIRTIO_MMIO_DRIVER_DESC_LOW 0x090
#define VIRTIO_MMIO_DEVICE_DESC_LOW 0x0a0

// Getting each other's attention:
#define VIRTIO_MMIO_QUEUE_NOTIFY 0x050
#define VIRTIO_MMIO_INTERRUPT_STATUS 0x060
#define VIRTIO_MMIO_INTERRUPT_ACK 0x064

#define NUM 8 // length of the queue, a power of two

// Points the device to a piece of memory. A request is a chain of these.
struct virtq_desc {
  uint64 addr;
  uint32 len;
  uint16 flags;
  uint16 next;
};
#define VRING_DESC_F_NEXT 1  // the chain goes on
#define VRING_DESC_F_WRITE 2 // the device fills this memory in

// Chains that the driver has submitted, each known by its first descriptor.
// idx counts them all, so the next goes in ring[idx % NUM].
struct virtq_avail {
  uint16 flags;
  uint16 idx;
  uint16 ring[NUM];
  uint16 used_event;
};

// Chains that the device has finished, in the same manner.
struct virtq_used_elem {
  uint32 id;
  uint32 len;
};

struct virtq_used {
  uint16 flags;
  uint16 idx;
  struct virtq_used_elem ring[NUM];
  uint16 avail_event;
};

// A disk request's chain is this header, the data, and one byte of status.
struct virtio_blk_req {
  uint32 type;
  uint32 reserved;
  uint64 sector;
};
#define VIRTIO_BLK_T_IN 0
#define VIRTIO_BLK_T_OUT 1
#define VIRTIO_BLK_S_OK 0
#define VIRTIO_SECTOR_SIZE 512
