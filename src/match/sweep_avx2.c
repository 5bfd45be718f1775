#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      BVP4_AVX2_WIDTH
  #define KERNEL BVP4BandKernel_AVX2
  #include "match/kernel.h"
#endif
