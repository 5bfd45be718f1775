#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      BVP4_AVX512_WIDTH
  #define KERNEL BVP4BandKernel_AVX512
  #include "match/kernel.h"
#endif
