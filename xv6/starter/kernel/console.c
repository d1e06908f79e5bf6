// The console device. Typing is echoed, and can be corrected until Enter hands
// the line over to whoever reads.
//
//   Backspace  erase a character      Ctrl-D  end of file
//   Ctrl-U     erase the line         Ctrl-P  list the processes

#include "types.h"
#include "spinlock.h"
#include "file.h"
#include "proc.h"
#include "defs.h"

#define CONTROL(letter) ((letter) & 0x1f)
#define DELETE 0x7f // what most terminals send for Backspace
#define END_OF_FILE CONTROL('D')
#define INPUT_BUF_SIZE 4096 // room for a long paste; a power of two

// A ring, with three positions that only count up:
//
//   ... read | finished lines | the line being typed | free ...
//            r                w                      e
struct {
  struct spinlock lock;
  char buf[INPUT_BUF_SIZE];
  uint r, w, e;
} cons;

// Output for printf and for echoes. It does not sleep.
void consputc(int byte)
{
  uartputc_sync(byte);
}

static int consolewrite(int from_user, uint64 source, int length)
{
  for (int done = 0; done < length; done++) {
    char byte;
    if (either_copyin(&byte, from_user, source + done, 1) < 0)
      return done > 0 ? done : -1;
    uartputc(byte);
  }
  return length;
}

// Takes at most one line out of the finished input. The caller holds cons.lock.
static int take_line(int to_user, uint64 destination, int length)
{
  int done = 0;
  char byte = 0;

  while (done < length && cons.r != cons.w && byte != '\n') {
    byte = cons.buf[cons.r % INPUT_BUF_SIZE];
    if (byte == END_OF_FILE) {
      // A program knows the end by a read of no bytes. If this one has some
      // already, leave the mark for the next.
      if (done == 0)
        cons.r++;
      break;
    }
    if (either_copyout(to_user, destination + done, &byte, 1) < 0)
      return done > 0 ? done : -1;
    cons.r++;
    done++;
  }
  return done;
}

static int consoleread(int to_user, uint64 destination, int length)
{
  struct proc *p = myproc();

  acquire(&cons.lock);
  while (length > 0 && cons.r == cons.w && !killed(p))
    sleep(&cons.r, &cons.lock);
  int result = killed(p) ? -1 : take_line(to_user, destination, length);
  release(&cons.lock);
  return result;
}

// Takes back the last character of the unfinished line, if it has one.
static int erase_character(void)
{
  if (cons.e == cons.w)
    return 0;
  cons.e--;

  // '\b' only moves the cursor, so a space has to cover the character.
  consputc('\b');
  consputc(' ');
  consputc('\b');
  return 1;
}

static void append_character(char byte)
{
  uint room = INPUT_BUF_SIZE - (cons.e - cons.r);

  if (room == 0)
    return;
  cons.buf[cons.e++ % INPUT_BUF_SIZE] = byte;
  if (byte != END_OF_FILE)
    consputc(byte);

  // A line that fills the ring could never be finished, so it counts as done.
  if (byte == '\n' || byte == END_OF_FILE || room == 1) {
    cons.w = cons.e;
    wakeup(&cons.r);
  }
}

// uartintr calls this for every key.
void consoleintr(int key)
{
  acquire(&cons.lock);
  if (key == CONTROL('P')) {
    procdump();
  } else if (key == CONTROL('U')) {
    while (erase_character())
      continue;
  } else if (key == '\b' || key == DELETE) {
    erase_character();
  } else if (key != '\0') {
    append_character(key == '\r' ? '\n' : key);
  }
  release(&cons.lock);
}

void consoleinit(void)
{
  devsw[CONSOLE] = (struct devsw){.read = consoleread, .write = consolewrite};
  initlock(&cons.lock, "cons");
  uartinit();
}
