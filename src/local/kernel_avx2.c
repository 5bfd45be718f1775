#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      BVP4_AVX2_WIDTH
  #define KERNEL BVP4LocalKernel_AVX2
  #include "local/kernel.h"
#endif
