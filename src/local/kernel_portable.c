#include "panel/lanes.h"

#define W      BVP4_PORTABLE_WIDTH
#define KERNEL BVP4LocalKernel_Portable
#include "local/kernel.h"
