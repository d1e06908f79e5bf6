// The disk driver. It describes a request in memory that the device can read,
// rings a bell, and sleeps until an interrupt says that the work is done.

#include "types.h"
#include "memlayout.h"
#include "spinlock.h"
#include "buf.h"
#include "virtio.h"
#include "defs.h"

// Every request takes three descriptors, so request i simply owns those from
// 3 * i on.
#define CHAIN_LENGTH 3
#define MAX_REQUESTS (NUM / CHAIN_LENGTH)

struct request {
  struct buf *buffer; // 0 while this request is free
  struct virtio_blk_req header;
  volatile uchar status;
};

// The device takes physical addresses. For kernel variables, those are the
// same as the virtual ones.
static struct {
  struct virtq_desc descriptors[NUM] __attribute__((aligned(16)));
  volatile struct virtq_avail submitted;
  volatile struct virtq_used finished;

  struct spinlock lock;
  uint16 collected; // how far the driver has followed finished.idx
  struct request requests[MAX_REQUESTS];
} disk;

static volatile uint32 *mmio(uint offset)
{
  return (volatile uint32 *)(VIRTIO0 + offset);
}

static void set_address(uint offset, volatile void *address)
{
  mmio(offset)[0] = (uint64)address;
  mmio(offset)[1] = (uint64)address >> 32;
}

static void set_up_queue(void)
{
  *mmio(VIRTIO_MMIO_QUEUE_SEL) = 0;
  if (*mmio(VIRTIO_MMIO_QUEUE_NUM_MAX) < NUM)
    panic("virtio disk: queue too short");

  *mmio(VIRTIO_MMIO_QUEUE_NUM) = NUM;
  set_address(VIRTIO_MMIO_QUEUE_DESC_LOW, disk.descriptors);
  set_address(VIRTIO_MMIO_DRIVER_DESC_LOW, &disk.submitted);
  set_address(VIRTIO_MMIO_DEVICE_DESC_LOW, &disk.finished);
  *mmio(VIRTIO_MMIO_QUEUE_READY) = 1;
}

void virtio_disk_init(void)
{
  volatile uint32 *status = mmio(VIRTIO_MMIO_STATUS);

  initlock(&disk.lock, "virtio_disk");
  if (*mmio(VIRTIO_MMIO_MAGIC_VALUE) != VIRTIO_MAGIC ||
      *mmio(VIRTIO_MMIO_DEVICE_ID) != VIRTIO_DEVICE_BLOCK ||
      *mmio(VIRTIO_MMIO_VERSION) != VIRTIO_VERSION_MODERN)
    panic("could not find virtio disk");

  // The specification prescribes this handshake, starting with a reset.
  *status = 0;
  *status |= VIRTIO_CONFIG_S_ACKNOWLEDGE;
  *status |= VIRTIO_CONFIG_S_DRIVER;
  *mmio(VIRTIO_MMIO_DRIVER_FEATURES) = 0; // plain reads and writes will do
  *status |= VIRTIO_CONFIG_S_FEATURES_OK;
  if (!(*status & VIRTIO_CONFIG_S_FEATURES_OK))
    panic("virtio disk: features refused");
  set_up_queue();
  *status |= VIRTIO_CONFIG_S_DRIVER_OK;
}

static struct request *wait_for_free_request(void)
{
  while (1) {
    for (int i = 0; i < MAX_REQUESTS; i++) {
      if (disk.requests[i].buffer == 0)
        return &disk.requests[i];
    }
    sleep(disk.requests, &disk.lock);
  }
}

static void describe(int index, volatile void *address, uint length, int flags)
{
  disk.descriptors[index] = (struct virtq_desc){
    .addr = (uint64)address,
    .len = length,
    .flags = flags,
    .next = (flags & VRING_DESC_F_NEXT) ? index + 1 : 0,
  };
}

static void submit(struct request *request, int write)
{
  int first = (request - disk.requests) * CHAIN_LENGTH;
  int data_flags = write ? 0 : VRING_DESC_F_WRITE; // a disk read writes memory

  request->header.type = write ? VIRTIO_BLK_T_OUT : VIRTIO_BLK_T_IN;
  request->header.sector = (uint64)request->buffer->blockno * (BSIZE / VIRTIO_SECTOR_SIZE);
  request->status = ~VIRTIO_BLK_S_OK;
  describe(first, &request->header, sizeof request->header, VRING_DESC_F_NEXT);
  describe(first + 1, request->buffer->data, BSIZE, data_flags | VRING_DESC_F_NEXT);
  describe(first + 2, &request->status, 1, VRING_DESC_F_WRITE);

  // The device may look at any time, so each step must be visible before the
  // one that announces it.
  disk.submitted.ring[disk.submitted.idx % NUM] = first;
  __sync_synchronize();
  disk.submitted.idx++;
  __sync_synchronize();
  *mmio(VIRTIO_MMIO_QUEUE_NOTIFY) = 0;
}

// Reads or writes the block of a locked buffer, and returns when that is done.
void virtio_disk_rw(struct buf *buffer, int write)
{
  acquire(&disk.lock);
  struct request *request = wait_for_free_request();
  request->buffer = buffer;
  buffer->disk = 1;
  submit(request, write);

  while (buffer->disk)
    sleep(buffer, &disk.lock);

  request->buffer = 0;
  wakeup(disk.requests);
  release(&disk.lock);
}

void virtio_disk_intr(void)
{
  acquire(&disk.lock);

  // Acknowledge first: a request that ends during the loop interrupts anew.
  *mmio(VIRTIO_MMIO_INTERRUPT_ACK) = *mmio(VIRTIO_MMIO_INTERRUPT_STATUS);
  __sync_synchronize();

  for (; disk.collected != disk.finished.idx; disk.collected++) {
    __sync_synchronize();
    uint first = disk.finished.ring[disk.collected % NUM].id;
    struct request *request = &disk.requests[first / CHAIN_LENGTH];
    if (request->status != VIRTIO_BLK_S_OK)
      panic("virtio disk: request failed");
    request->buffer->disk = 0;
    wakeup(request->buffer);
  }
  release(&disk.lock);
}
