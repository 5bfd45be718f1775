#include "panel/lanes.h"

#define W      BVP4_PORTABLE_WIDTH
#define KERNEL BVP4BandKernel_Portable
#include "match/kernel.h"
