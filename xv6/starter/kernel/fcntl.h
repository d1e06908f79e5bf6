// The second argument of open.
#pragma once

// Choose one of these...
#define O_RDONLY 0x000
#define O_WRONLY 0x001
#define O_RDWR 0x002

// ...and add any of these.
#define O_CREATE 0x200 // make the file if it is missing
#define O_TRUNC 0x400  // throw its content away
